"""One body as OpenCASCADE writes it in STEP, with its corners, curves and surfaces to be edited."""

import re
from collections.abc import Iterable

import numpy as np
from scipy.interpolate import make_interp_spline

from fea.arrays import Floats, unit
from fea.bucket.cad.fit_up.facing import Face
from fea.bucket.cad.shapes import Plane, Simple
from fea.bucket.cad.step_text import entities, kind, of_kind, references
from fea.solver.regions import circle_centre

_TRUE = 1e-5  # mm: points that keep so near a line or a circle are one


class StepBody:
    def __init__(self, text: str) -> None:
        self._head = text[: text.index("DATA;")]
        self._known = known = entities(text)
        self._last = max(known)
        self.corners = {
            number: _coordinates(known[references(known[number])[0]])
            for number in of_kind(known, "VERTEX_POINT")
        }
        # The start, the end and the faces of each edge; the corners of each face.
        self.edges: dict[int, tuple[int, int, list[int]]] = {}
        self.faces: dict[int, frozenset[int]] = {}
        for face in of_kind(known, "ADVANCED_FACE"):
            loops = [references(known[bound])[0] for bound in references(known[face])[:-1]]
            uses = [use for loop in loops for use in references(known[loop])]
            edges = [
                references(known[use])[0] for use in uses if kind(known[use]) != "VERTEX_POINT"
            ]
            for edge in edges:
                start, end, _ = references(known[edge])
                self.edges.setdefault(edge, (start, end, []))[2].append(face)
            self.faces[face] = frozenset(end for edge in edges for end in self.edges[edge][:2])

    def text(self) -> str:
        lines = "".join(f"#{number} = {entity};\n" for number, entity in self._known.items())
        return f"{self._head}DATA;\n{lines}ENDSEC;\nEND-ISO-10303-21;\n"

    def move_corner(self, corner: int, to: Floats) -> None:
        self.corners[corner] = to
        self._known[corner] = f"VERTEX_POINT('',{self._point(to)})"

    def set_curve(self, edge: int, points: Floats) -> None:
        """Give an edge a new curve. The reader works out its traces on the faces."""
        start, end, _ = self.edges[edge]
        curve = self._line(points) or self._circle(points) or self._spline(points)
        self._known[edge] = f"EDGE_CURVE('',#{start},#{end},{curve},.T.)"

    def set_surface(self, face: int, shape: Simple, drawn: Face) -> None:
        (height,), (normal,) = shape.heights(drawn.inner)
        if isinstance(shape, Plane):
            aside = np.linalg.svd(normal[None])[2][1]
            surface = f"PLANE('',{self._placed(drawn.inner[0] - height * normal, normal, aside)})"
        else:
            # Angles start at its seam if it goes all the way round, and otherwise behind it.
            seams = [start for start, _, faces in self.edges.values() if faces == [face, face]]
            zero = shape.heights(self.corners[seams[0]][None])[1][0] if seams else -normal
            placed = self._placed(shape.point, shape.axis, zero)
            surface = f"CYLINDRICAL_SURFACE('',{placed},{_reals([shape.radius])})"
        bounds = ",".join(f"#{bound}" for bound in references(self._known[face])[:-1])
        sense = ".T." if normal @ drawn.outward > 0 else ".F."
        self._known[face] = f"ADVANCED_FACE('',({bounds}),{self._added(surface)},{sense})"

    def _line(self, points: Floats) -> str | None:
        chord = points[-1] - points[0]
        if not np.linalg.norm(np.cross(points - points[0], chord)) < _TRUE * np.linalg.norm(chord):
            return None
        vector = self._added(f"VECTOR('',{self._direction(unit(chord))},1.)")
        return self._added(f"LINE('',{self._point(points[0])},{vector})")

    def _circle(self, points: Floats) -> str | None:
        middle = points.mean(axis=0)
        axes = np.linalg.svd(points - middle, full_matrices=False)[2]
        centre = middle + circle_centre((points - middle) @ axes[:2].T) @ axes[:2]
        spokes = points - centre
        radii = np.linalg.norm(spokes, axis=1)
        if max(np.ptp(radii), np.ptp(spokes @ axes[2])) > _TRUE:
            return None
        axis = axes[2] * np.sign(np.cross(spokes[0], spokes[1]) @ axes[2])
        placed = self._placed(centre, axis, unit(spokes[0]))
        return self._added(f"CIRCLE('',{placed},{_reals([radii.mean()])})")

    def _spline(self, points: Floats) -> str:
        spline = make_interp_spline(np.arange(len(points)), points, k=5)
        knots, repeats = np.unique(spline.t, return_counts=True)
        poles = ",".join(map(self._point, spline.c))
        return self._added(
            f"B_SPLINE_CURVE_WITH_KNOTS('',5,({poles}),.UNSPECIFIED.,.F.,.F.,"
            f"({','.join(map(str, repeats))}),({_reals(knots)}),.UNSPECIFIED.)"
        )

    def _placed(self, origin: Floats, axis: Floats, zero: Floats) -> str:
        parts = self._point(origin), self._direction(axis), self._direction(zero)
        return self._added(f"AXIS2_PLACEMENT_3D('',{','.join(parts)})")

    def _point(self, point: Floats) -> str:
        return self._added(f"CARTESIAN_POINT('',({_reals(point)}))")

    def _direction(self, direction: Floats) -> str:
        return self._added(f"DIRECTION('',({_reals(direction)}))")

    def _added(self, entity: str) -> str:
        self._last += 1
        self._known[self._last] = entity
        return f"#{self._last}"


def _reals(values: Iterable[float]) -> str:
    return ",".join(f"{value:.15E}" for value in values)


def _coordinates(point: str) -> Floats:
    return np.array(re.split(r"[()]", point)[2].split(","), dtype=float)
