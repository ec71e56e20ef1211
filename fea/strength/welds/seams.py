"""A seam is the face that two parts share. It is welded along its rim, where a torch can reach."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fea.arrays import Bools, Floats, Ints, area_vectors, dot, unit
from fea.bucket.mesh.creases import find_folds
from fea.solver.mesh import Faces, TetMesh

_FLUSH = np.cos(np.radians(30))  # between the normals of the two faces beside a rim
_ENCLOSED = 0.2  # of the perimeter


@dataclass(frozen=True, eq=False)
class Rim:
    """Stations along the welds of one seam, two to an element's edge."""

    position: Floats
    length: Floats
    axes: Floats  # (stations, 3, 3): the seam's normal, outward in the seam, and along the weld
    in_corner: Bools  # elsewhere the parts are flush, and the weld needs a bevel


@dataclass(frozen=True, eq=False)
class Seam:
    parts: tuple[int, int]  # in ascending order
    faces: Faces  # facing out of the first part
    across: Ints  # the element of the second part behind each
    areas: Floats  # (faces, 3), along the normals
    length: float  # of the strip that has the same area and perimeter
    rim: Rim
    ending: tuple[bool, ...]  # whether each part ends at the rim, or runs on past it

    @property
    def area(self) -> float:
        return float(np.linalg.norm(self.areas, axis=1).sum())

    @property
    def width(self) -> float:
        return self.area / self.length

    @property
    def weld_length(self) -> float:
        return float(self.rim.length.sum())

    @property
    def depth(self) -> float:
        """Return how deep the runs must go to meet: half the width, or all of it from one side."""
        return self.area / self.weld_length

    @property
    def sides(self) -> Literal[1, 2]:
        return 2 if self.weld_length > 1.5 * self.length else 1

    @property
    def is_butt(self) -> bool:
        """Return whether too little of its rim has a corner to lay a fillet in."""
        return float(self.rim.length[self.rim.in_corner].sum()) < self.weld_length / 4


def find_seams(mesh: TetMesh, part: Ints) -> list[Seam]:
    """Return a seam for each two parts that touch, given each element's `part`."""
    keys = mesh.face_keys()
    order = np.argsort(keys)
    twins = np.flatnonzero(np.diff(keys[order]) == 0)
    sides = np.c_[order[twins], order[twins + 1]]
    sides = sides[part[sides[:, 0] // 4] != part[sides[:, 1] // 4]]
    sides = np.take_along_axis(sides, np.argsort(part[sides // 4], axis=1), axis=1)
    pairs, which = np.unique(part[sides // 4], axis=0, return_inverse=True)
    reachable, crease = mesh.outside, _creases(mesh)
    folds, root = find_folds(mesh, blend=1.0), np.zeros_like(reachable)
    root[folds.sides[folds.one[folds.root], 3]] = True  # under a lapped plate, and no weld
    seams = []
    for index, (first, second) in enumerate(pairs.tolist()):
        own = sides[which.ravel() == index]
        faces = mesh.faces(own[:, 0])
        areas = area_vectors(mesh.points[faces.nodes[:, :3]])
        # (edges, 3): the start, the middle and the end of each, anticlockwise.
        edges = faces.nodes[:, [(0, 3, 1), (1, 4, 2), (2, 5, 0)]].reshape(-1, 3)
        _, once, count = np.unique(edges[:, 1], return_index=True, return_counts=True)
        outline = once[count == 1]
        perimeter = _length(mesh.points, edges[outline])
        euler_number = len(np.unique(edges[:, 0])) - len(once) + len(areas)  # 0 for a ring
        discriminant = perimeter**2 / 16 - euler_number * np.linalg.norm(areas, axis=1).sum()
        length = float(perimeter / 4 + np.sqrt(max(discriminant, 0)))
        # A part that is closed in, such as a diaphragm, was welded before the box was closed.
        for where in reachable, mesh.on_surface, np.ones_like(reachable):
            welded = outline[(where & ~root)[edges[outline, 1]]]
            if _length(mesh.points, edges[welded]) > _ENCLOSED * perimeter:
                break
        rim = _rim(mesh.points, edges[welded], unit(areas[welded // 3]), crease)
        ending = tuple(
            _ends_at(mesh, part, each, edges[welded, 1], rim) for each in (first, second)
        )
        seams.append(Seam((first, second), faces, own[:, 1] // 4, areas, length, rim, ending))
    return seams


def mirror_images(seams: Sequence[Seam], tolerance: float) -> dict[int, int]:
    """Return the index of the mirror image in z = 0, for each seam that has one."""
    centroids = [np.average(seam.rim.position, 0, seam.rim.length) for seam in seams]
    marks = np.c_[np.reshape(centroids, (-1, 3)), [seam.length for seam in seams]]
    apart = np.linalg.norm(marks[:, None] - marks * (1, 1, -1, 1), axis=2)
    return {k: int(row.argmin()) for k, row in enumerate(apart) if row.min() < tolerance}


def _length(points: Floats, edges: Ints) -> float:
    return float(np.linalg.norm(np.diff(points[edges], axis=1), axis=2).sum())


def _creases(mesh: TetMesh) -> Bools:
    """Return for each mid-side node whether the surface turns there."""
    faces, normals = mesh.boundary.nodes, np.zeros(mesh.points.shape)
    np.add.at(normals, faces[:, 3:], unit(area_vectors(mesh.points[faces[:, :3]]))[:, None])
    turns: Bools = (normals**2).sum(axis=1) < 2 + 2 * _FLUSH
    return turns


def _ends_at(mesh: TetMesh, part: Ints, own: int, middles: Ints, rim: Rim) -> bool:
    """Return whether a part's surface stands up from most of a rim, and does not run on from it."""
    faces = mesh.boundary.nodes[part[mesh.boundary.element] == own]
    normals = np.zeros(mesh.points.shape)
    normals[faces[:, 3:]] = unit(area_vectors(mesh.points[faces[:, :3]]))[:, None]
    runs_on = np.abs(dot(np.repeat(normals[middles], 2, axis=0), rim.axes[:, 0])) > _FLUSH
    return bool(rim.length @ runs_on < rim.length.sum() / 2)


def _rim(points: Floats, edges: Ints, normals: Floats, crease: Bools) -> Rim:
    start, end = points[edges[:, :2].ravel()], points[edges[:, 1:].ravel()]
    along = unit(end - start)
    outward = unit(np.cross(along, np.repeat(normals, 2, axis=0)))
    axes = np.stack([np.cross(outward, along), outward, along], axis=1)
    length = np.linalg.norm(end - start, axis=1)
    return Rim((start + end) / 2, length, axes, np.repeat(crease[edges[:, 1]], 2))
