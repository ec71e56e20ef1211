"""Join a lapped plate along its edges only.

A strip is marked out inside the rim of its contact. The whole is meshed as one, and then the
plate is given nodes of its own inside the strip, which leaves a slit.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Floats, Ints, unit
from fea.bucket.gmsh_session import Gmsh, along, imprint, steps_along
from fea.bucket.solid import Body, Lap
from fea.solver.mesh import TetMesh

SLIT = 0.005  # mm: enough to tell its two sides apart

_TRUE = 1e-4  # mm


@dataclass(frozen=True, eq=False)
class _RimEdge:
    face: int
    ends: tuple[int, int]
    points: Floats
    inward: Floats
    inset: float  # none on the plane of symmetry

    def reversed(self) -> "_RimEdge":
        return _RimEdge(
            self.face, self.ends[::-1], self.points[::-1], self.inward[::-1], self.inset
        )


def laps_in(laps: Sequence[Lap], bodies: Sequence[Body]) -> list[Lap]:
    """Those between these bodies, which may be one half's."""
    present = {body.part for body in bodies}
    return [lap for lap in laps if {lap.plate, lap.base} <= present]


def mark_laps(
    gmsh: Gmsh, bodies: Mapping[int, Body], laps: Sequence[Lap], mirrored: bool
) -> tuple[dict[int, Body], dict[int, list[int]]]:
    """The bodies by their new tags, and the faces to part under each plate that could be marked."""
    by_plate = {lap.plate: [each for each in laps if each.plate == lap.plate] for lap in laps}
    curves, rims = [], {}
    for plate, own in by_plate.items():
        faces, strip = _contact(gmsh, bodies, own), min(lap.strip for lap in own)
        loops = list(_rim_loops(gmsh, faces, strip, mirrored, own[0].bolted))
        if welded := [edge for loop in loops for edge in loop if edge.inset]:
            rim = KDTree(np.vstack([_closer(edge.points, strip / 20) for edge in welded]))
            curves += [curve for loop in loops for curve in _inset(gmsh, loop, rim, strip)]
            length = sum(_length(edge.points) for edge in welded)
            rims[plate] = rim, strip, _area(gmsh, faces) - (1.5 + own[0].bolted) * strip * length
    gmsh.option.setNumber("Geometry.ToleranceBoolean", 10 * _TRUE)
    bodies, free = imprint(gmsh, bodies, curves), {}
    for plate, (rim, strip, least) in rims.items():
        inside = [
            face
            for face in _contact(gmsh, bodies, by_plate[plate])
            if all(
                rim.query(along(gmsh, edge))[0].min() > 0.7 * strip
                for edge in gmsh.model.getAdjacencies(2, face)[1]
            )
        ]
        if _area(gmsh, inside) > max(least, 0):
            free[plate] = inside
    return bodies, free


def nodes_to_part(gmsh: Gmsh, mesh: TetMesh, faces: Sequence[int]) -> Ints:
    """Those on these faces, but not on a face that stays joined."""
    model = gmsh.model

    def nodes(tags: Sequence[int]) -> Ints:
        found = [model.mesh.getNodes(2, tag, True, False)[1] for tag in tags]
        return np.asarray(tree.query(np.concatenate(found).reshape(-1, 3))[1])

    edges = {edge for face in faces for edge in model.getAdjacencies(2, face)[1]}
    beside = {face for edge in edges for face in model.getAdjacencies(1, edge)[0]} - set(faces)
    joined = [face for face in beside if len(model.getAdjacencies(2, face)[0]) == 2]
    tree = KDTree(mesh.points, balanced_tree=False)
    return np.setdiff1d(nodes(faces), nodes(joined))


def parted(mesh: TetMesh, plate: int, nodes: Ints) -> TetMesh:
    """The plate's copies of the nodes are drawn a little way into it."""
    copy = np.arange(len(mesh.points), dtype=mesh.cells.dtype)
    copy[nodes] = len(mesh.points) + np.arange(len(nodes))
    cells = np.where(mesh.material[:, None] == plate, copy[mesh.cells], mesh.cells)
    element, corner = np.nonzero(cells >= len(mesh.points))
    into = np.zeros((len(nodes), 3))
    middles = mesh.points[mesh.cells[element, :4]].mean(axis=1)
    toward = middles - mesh.points[mesh.cells[element, corner]]
    np.add.at(into, cells[element, corner] - len(mesh.points), unit(toward))
    into[np.abs(mesh.points[nodes, 2]) < SLIT, 2] = 0  # a plane of symmetry stays flat
    points = np.vstack([mesh.points, mesh.points[nodes] + SLIT * unit(into)])
    return TetMesh(points, cells, mesh.material)


def _contact(gmsh: Gmsh, bodies: Mapping[int, Body], laps: Sequence[Lap]) -> list[int]:
    pairs, model = [{lap.plate, lap.base} for lap in laps], gmsh.model
    own = (tag for tag, body in bodies.items() if body.part == laps[0].plate)
    return [
        int(face)
        for tag in own
        for face in model.getAdjacencies(3, tag)[1]
        if {bodies[each].part for each in model.getAdjacencies(2, face)[0]} in pairs
    ]


def _rim_loops(
    gmsh: Gmsh, faces: Sequence[int], strip: float, mirrored: bool, bolted: bool
) -> Iterator[list[_RimEdge]]:
    model = gmsh.model
    face_of = [(int(edge), face) for face in faces for edge in model.getAdjacencies(2, face)[1]]
    uses = Counter(edge for edge, _ in face_of)
    rim = [
        _rim_edge(gmsh, edge, face, strip, mirrored)
        for edge, face in face_of
        if uses[edge] == 1 and len(set(model.getAdjacencies(1, edge)[0])) > 1  # and is no seam
    ]
    if bolted:  # a hole's edge is the only kind that is not straight
        rim = [edge if _is_curved(edge.points) else replace(edge, inset=0.0) for edge in rim]
    while rim:
        loop = [rim.pop()]
        while then := next((edge for edge in rim if loop[-1].ends[1] in edge.ends), None):
            rim.remove(then)
            loop.append(then if then.ends[0] == loop[-1].ends[1] else then.reversed())
        yield loop


def _rim_edge(gmsh: Gmsh, edge: int, face: int, strip: float, mirrored: bool) -> _RimEdge:
    model, points = gmsh.model, along(gmsh, edge)
    normals = model.getNormal(face, model.getParametrization(2, face, points.ravel()))
    tangents = model.getDerivative(1, edge, steps_along(gmsh, edge)).reshape(-1, 3)
    inward = unit(np.cross(normals.reshape(-1, 3), tangents))
    probe = points[len(points) // 2] + strip / 50 * inward[len(points) // 2]
    if not model.isInside(2, face, model.getClosestPoint(2, face, probe)[1], parametric=True):
        inward = -inward
    corners = list(model.getAdjacencies(1, edge)[1])
    corners.sort(key=lambda tag: float(np.linalg.norm(model.getValue(0, tag, []) - points[0])))
    on_plane = mirrored and np.abs(points[:, 2]).max() < _TRUE
    return _RimEdge(face, (corners[0], corners[-1]), points, inward, 0.0 if on_plane else strip)


def _inset(gmsh: Gmsh, loop: Sequence[_RimEdge], rim: KDTree, strip: float) -> Iterator[int]:
    """The strip's inner edge. A chamfer or a small radius has no part in it."""
    kept = []
    for edge in loop:
        points = _onto(gmsh, edge.face, (edge.points + edge.inset * edge.inward)[1:-1])
        if (clear := rim.query(points)[0] > 0.99 * strip).any():
            kept.append((edge, points[clear]))
    corners = [_corner(gmsh, kept[k - 1][0], kept[k][0]) for k in range(len(kept))]
    for k, (edge, points) in enumerate(kept):
        if edge.inset:
            start, end = corners[k], corners[(k + 1) % len(kept)]
            apart = np.linalg.norm(points[:, None] - [start, end], axis=2).min(axis=1) > strip / 4
            yield from _curves(gmsh, np.vstack([start, points[apart], end]))


def _corner(gmsh: Gmsh, before: _RimEdge, after: _RimEdge) -> Floats:
    model, at = gmsh.model, after.points[0]
    if before.face != after.face and before.ends[1] == after.ends[0]:
        # Each side of the strip must end on the line where its face does.
        for edge in model.getAdjacencies(0, after.ends[0])[0]:
            if {before.face, after.face} <= set(model.getAdjacencies(1, edge)[0]):
                line = along(gmsh, edge)
                near, then = line[:2] if np.allclose(line[0], at, atol=0.1) else line[:-3:-1]
                slope = max(unit(then - near) @ after.inward[0], 0.2)
                guess = at + unit(then - near) * after.inset / slope
                return np.asarray(model.getClosestPoint(1, edge, guess)[0])
    ways = np.array([before.inward[-1], after.inward[0]])
    levels = [before.inset + (before.points[-1] - at) @ ways[0], after.inset]
    return _onto(gmsh, after.face, at + np.linalg.lstsq(ways, levels, rcond=0.02)[0]).ravel()


def _curves(gmsh: Gmsh, points: Floats) -> Iterator[int]:
    occ = gmsh.model.occ
    if np.linalg.norm(points[-1] - points[0]) < _TRUE:  # round a hole
        if len(points) > 4:
            yield from _curves(gmsh, points[: len(points) // 2 + 1])
            yield from _curves(gmsh, points[len(points) // 2 :])
        return
    start, middle, end = points[[0, len(points) // 2, -1]]
    if np.abs(np.cross(points - start, unit(end - start))).max() < _TRUE:
        yield occ.addLine(occ.addPoint(*start), occ.addPoint(*end))
        return
    normal = unit(np.cross(middle - start, end - start))
    chords = np.array([middle - start, end - start, normal])
    centre = start + np.linalg.solve(chords, [*(chords[:2] ** 2).sum(axis=1) / 2, 0])
    off = max(np.ptp(np.linalg.norm(points - centre, axis=1)), np.ptp(points @ normal))
    if off < _TRUE:
        yield occ.addCircleArc(*(occ.addPoint(*at) for at in (start, middle, end)), center=False)
    else:
        yield occ.addSpline([occ.addPoint(*at) for at in points])


def _onto(gmsh: Gmsh, face: int, points: Floats) -> Floats:
    return np.reshape(gmsh.model.getClosestPoint(2, face, points.ravel())[0], (-1, 3))


def _closer(points: Floats, spacing: float) -> Floats:
    from scipy.interpolate import CubicSpline  # slow to import

    steps = np.arange(len(points))
    wanted = np.linspace(0, steps[-1], 2 + int(_length(points) / spacing))
    return np.asarray(CubicSpline(steps, points)(wanted))


def _is_curved(points: Floats) -> bool:
    return _length(points) > 1.01 * float(np.linalg.norm(points[-1] - points[0]))


def _length(points: Floats) -> float:
    return float(np.linalg.norm(np.diff(points, axis=0), axis=1).sum())


def _area(gmsh: Gmsh, faces: Sequence[int]) -> float:
    return float(sum(gmsh.model.occ.getMass(2, face) for face in faces))
