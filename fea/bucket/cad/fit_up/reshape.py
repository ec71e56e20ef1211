"""Rebuild a body with some of its faces on other surfaces.

Its topology stays, so no sliver can arise. gmsh cannot move a face: the body is written as STEP,
the corners and edges are worked out again where the surfaces now meet, and it is read back.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Floats, unit
from fea.bucket.cad.fit_up.facing import Face
from fea.bucket.cad.fit_up.moves import Moves
from fea.bucket.cad.fit_up.step_body import StepBody
from fea.bucket.cad.shapes import Plane, Shape
from fea.bucket.gmsh_session import Gmsh, along, body_bytes, load_shapes

_MEETS = 2e-3  # mm
_TANGENT = 0.01  # surfaces at a smaller angle do not say where along them they meet
_SHORTEST = 0.1  # of its length, that an edge must keep


class CannotReshape(Exception):
    """The faces would no longer meet as they did."""


class Reshaper:
    def __init__(self, gmsh: Gmsh, faces: Mapping[int, Face], moves: Moves) -> None:
        self._gmsh, self._faces, self._final = gmsh, faces, moves.shapes
        self._moved = {face.tag for face in moves.moved}
        self._edges = {tag: list(map(int, gmsh.model.getAdjacencies(2, tag)[1])) for tag in faces}
        self._sides: dict[int, set[int]] = {}
        for tag, edges in self._edges.items():
            for edge in edges:
                self._sides.setdefault(edge, set()).add(tag)
        # Where a plate runs out of a bend, whatever follows it must do so on the same line.
        self._tangent_edges: dict[frozenset[Shape], list[int]] = {}
        for edge, sides in self._sides.items():
            if not sides & self._moved and gmsh.model.getType(1, edge) == "Line":
                self._tangent_edges.setdefault(frozenset(map(self._shape, sides)), []).append(edge)

    def reshaped(self, body: int) -> int:
        """Return the new body's tag. The old one stays in the model."""
        gmsh = self._gmsh
        tags = [tag for tag in sorted(self._faces) if self._faces[tag].body == body]
        lines = {edge: along(self._gmsh, edge) for tag in tags for edge in self._edges[tag]}
        step = StepBody(body_bytes(gmsh, body, ".step").decode())
        tree = KDTree(list(step.corners.values()))
        numbers = np.array(list(step.corners))
        ends = {edge: tuple(numbers[tree.query(at[[0, -1]])[1]]) for edge, at in lines.items()}
        face_of = self._matched_faces(step, tags, ends)

        before = dict(step.corners)
        for corner, old in before.items():
            around = {tag for edge in lines if corner in ends[edge] for tag in self._sides[edge]}
            if around & self._moved:
                step.move_corner(corner, self._intersection(old[None], around, on_tangents=True)[0])
        for number, (start, end, beside) in step.edges.items():
            sides = {face_of[face] for face in beside}
            shifts = np.array([step.corners[each] - before[each] for each in (start, end)])
            if sides & self._moved or shifts.any():
                alike = [e for e in lines if ends[e] == (start, end) and self._sides[e] == sides]
                if len(alike) != 1:
                    raise CannotReshape
                step.set_curve(number, self._redrawn(lines[alike[0]], shifts, sides))
        for number, tag in face_of.items():
            if tag in self._moved:
                step.set_surface(number, self._final[tag], self._faces[tag])
        return self._read_back(step, body, tags)

    def _shape(self, tag: int) -> Shape:
        return self._final.get(tag) or self._faces[tag].shape

    def _matched_faces(
        self, step: StepBody, tags: Sequence[int], ends: Mapping[int, tuple[int, ...]]
    ) -> dict[int, int]:
        """Return each STEP face's tag, matched by its corners and then by its order."""
        waiting: dict[frozenset[int], list[int]] = {}
        for tag in tags:
            own = frozenset(corner for edge in self._edges[tag] for corner in ends[edge])
            waiting.setdefault(own, []).append(tag)
        try:
            return {number: waiting[own].pop(0) for number, own in step.faces.items()}
        except LookupError:
            raise CannotReshape from None

    def _redrawn(self, old: Floats, shifts: Floats, sides: Iterable[int]) -> Floats:
        guess = old + np.linspace(shifts[0], shifts[1], len(old))
        new = np.vstack([guess[0], self._intersection(guess[1:-1], sides), guess[-1]])
        steps, before = np.diff(new, axis=0), np.diff(old, axis=0)
        if (steps * before).sum() < _SHORTEST * (before * before).sum():
            raise CannotReshape
        return new

    def _intersection(
        self, points: Floats, faces: Iterable[int], on_tangents: bool = False
    ) -> Floats:
        """Return the nearest points on all of these faces' surfaces, by Gauss-Newton."""
        shapes = list(dict.fromkeys(map(self._shape, sorted(faces))))
        shapes += self._tangent_planes(points, shapes) if on_tangents else []
        for _ in range(6):
            heights, normals = zip(*(shape.heights(points) for shape in shapes), strict=True)
            misses = np.stack(heights, axis=1)
            if np.abs(misses).max() < 1e-9:
                break
            steps = np.linalg.pinv(np.stack(normals, axis=1), _TANGENT) @ misses[..., None]
            points = points - steps[..., 0]
        if np.abs(misses).max() > _MEETS:
            raise CannotReshape
        return points

    def _tangent_planes(self, point: Floats, shapes: Sequence[Shape]) -> list[Plane]:
        planes = []
        for one, other in combinations(shapes, 2):
            normal = one.heights(point)[1][0]
            edges = self._tangent_edges.get(frozenset((one, other)), [])
            if edges and abs(normal @ other.heights(point)[1][0]) > np.cos(10 * _TANGENT):
                lines = (along(self._gmsh, edge)[[0, -1]] for edge in edges)
                across = [Plane(start, unit(np.cross(end - start, normal))) for start, end in lines]
                planes.append(min(across, key=lambda plane: abs(plane.heights(point)[0][0])))
        return planes

    def _read_back(self, step: StepBody, body: int, tags: Sequence[int]) -> int:
        """Return the new body's tag, if its volume has changed by what its faces swept."""
        occ = self._gmsh.model.occ
        made = load_shapes(self._gmsh, step.text().encode(), ".step")
        faces = [self._faces[tag] for tag in tags if tag in self._moved]
        swept = np.array([[f.area, *np.sort(f.travel(self._final[f.tag]))[[0, -1]]] for f in faces])
        least, most = swept[:, 0] @ swept[:, 1:]
        volume = occ.getMass(3, body)
        slack = 0.3 * swept[:, 0] @ np.abs(swept[:, 1:]).max(axis=1) + 1e-4 * volume
        whole = [dimension for dimension, _ in made] == [3]
        if whole and least - slack < occ.getMass(*made[0]) - volume < most + slack:
            return made[0][1]
        occ.remove(made, recursive=True)
        raise CannotReshape
