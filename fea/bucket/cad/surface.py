"""The bodies' faces as flat triangles: enough to find the features and to measure thickness."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fea.arrays import Bools, Floats, Ints, area_vectors, unit
from fea.bucket.cad.model import written
from fea.bucket.gmsh_session import Gmsh, node_table
from fea.bucket.rays import hits
from fea.bucket.slivers import face_point, narrowest_face
from fea.errors import InputError
from fea.solver.mesh import chunks

_ASKEW = np.array([0.0131, 0.0217, 0.0173])  # so that no ray runs along an edge
_CLEAR = 1e-6  # a ray starts this far from its own triangle


@dataclass(frozen=True, eq=False)
class Tessellation:
    """A face between two bodies is there twice, facing out of each."""

    points: Floats
    triangles: Ints
    face: Ints  # gmsh's tags
    body: Ints
    outer: Bools

    def take(self, rows: Bools | Ints) -> "Tessellation":
        columns = self.triangles[rows], self.face[rows], self.body[rows]
        return Tessellation(self.points, *columns, self.outer[rows])

    @cached_property
    def corners(self) -> Floats:
        return self.points[self.triangles]

    @cached_property
    def centres(self) -> Floats:
        centres: Floats = self.corners.mean(axis=1)
        return centres

    @cached_property
    def area_vectors(self) -> Floats:
        return area_vectors(self.corners)

    @cached_property
    def areas(self) -> Floats:
        areas: Floats = np.linalg.norm(self.area_vectors, axis=1)
        return areas

    @cached_property
    def normals(self) -> Floats:
        return unit(self.area_vectors)

    @cached_property
    def diagonal(self) -> float:
        """Return twice the greatest distance from the centroid, which no rotation changes."""
        middle = self.areas @ self.centres / self.areas.sum()
        return 2 * float(np.linalg.norm(self.corners - middle, axis=2).max())

    @cached_property
    def radii(self) -> Floats:
        return np.asarray(np.linalg.norm(self.corners - self.centres[:, None], axis=2).max(axis=1))

    def evenly(self, count: int) -> Ints:
        """Return triangles that are spread evenly by area."""
        share = np.cumsum(self.areas) / self.areas.sum()
        return np.searchsorted(share, (np.arange(count) + 0.5) / count)

    def depths(self, rows: Ints) -> tuple[Floats, Ints]:
        """Return the depth of steel behind these triangles, and the triangle at its far side."""
        inward = -self.normals[rows]
        return self.cast(self.centres[rows] + _CLEAR * inward, inward, 1)

    def rim(self) -> Floats:
        """Return the (edges, 2, 3) ends of the edges that only one triangle has."""
        edges = np.sort(self.triangles[:, [(0, 1), (1, 2), (2, 0)]].reshape(-1, 2), axis=1)
        edges, uses = np.unique(edges, axis=0, return_counts=True)
        rim: Floats = self.points[edges[uses == 1]]
        return rim

    def largest_of_each_face(self) -> Ints:
        order = np.argsort(-self.areas, kind="stable")
        return order[np.unique(self.face[order], return_index=True)[1]]

    def cast(self, origins: Floats, directions: Floats, facing: int) -> tuple[Floats, Ints]:
        """Return how far rays go to leave the steel (facing 1) or enter it (−1), and where."""
        distance, met = np.full(len(origins), np.inf), np.zeros(len(origins), dtype=int)
        for ray, triangle in self.near_lines(origins, directions):
            found = hits(origins[ray], directions[ray], self.corners[triangle], facing)
            np.minimum.at(distance, ray, found)
            first = found == distance[ray]
            met[ray[first]] = triangle[first]
        return distance, met

    def near_lines(self, origins: Floats, directions: Floats) -> Iterator[tuple[Ints, Ints]]:
        """Yield pairs of a ray and a triangle that it may pass through."""
        middle = self.centres[0]
        centres, origins = self.centres - middle, origins - middle
        limit = (1.01 * self.radii) ** 2 - (centres**2).sum(axis=1)
        feet = origins - directions * (origins * directions).sum(axis=1, keepdims=True)
        for chunk in chunks(len(origins), 32):
            beside = (feet[chunk] ** 2).sum(axis=1, keepdims=True) - 2 * feet[chunk] @ centres.T
            ray, triangle = np.nonzero(beside - (directions[chunk] @ centres.T) ** 2 < limit)
            yield ray + chunk.start, triangle


def triangulate(gmsh: Gmsh, bodies: Mapping[int, str], per_diagonal: int = 40) -> Tessellation:
    """Return the surface of the bodies, whose names are given by their tags."""
    vertices = [gmsh.model.getValue(0, tag, []) for _, tag in gmsh.model.getEntities(0)]
    box = np.reshape(gmsh.model.getBoundingBox(-1, -1), (2, 3))
    spread = 2 * np.linalg.norm(vertices - np.mean(vertices, axis=0), axis=1).max()
    size = max(spread, np.ptp(box, axis=0).min()) / per_diagonal
    for option, value in {
        "MeshSizeMax": size,
        "MeshSizeMin": size / 4,
        "MeshSizeFromCurvature": 20,
        "MeshSizeFromPoints": 0,
        "MeshSizeExtendFromBoundary": 0,
        "LcIntegrationPrecision": 1e-3,
        "Smoothing": 0,
    }.items():
        gmsh.option.setNumber(f"Mesh.{option}", value)
    gmsh.model.mesh.generate(2)
    points = node_table(gmsh)
    shells = [_shell(gmsh, points, *body) for body in bodies.items()]
    columns = zip(*((s.triangles, s.face, s.body, s.outer) for s in shells), strict=True)
    return Tessellation(points, *map(np.concatenate, columns))


def _shell(gmsh: Gmsh, points: Floats, body: int, name: str) -> Tessellation:
    faces = np.unique(gmsh.model.getAdjacencies(3, body)[1])
    blocks = [gmsh.model.mesh.getElementsByType(2, tag)[1].reshape(-1, 3) for tag in faces]
    counts = [len(block) for block in blocks]
    face, triangles = np.repeat(faces, counts), np.concatenate(blocks).astype(int)
    outer = np.repeat([len(gmsh.model.getAdjacencies(2, tag)[0]) == 1 for tag in faces], counts)
    shell = Tessellation(points, triangles, face, np.full(len(face), body), outer)
    if min(counts) > 0:
        inward = np.repeat(_faces_inward(shell), counts)
        triangles = np.where(inward[:, None], triangles[:, ::-1], triangles)
        shell = Tessellation(points, triangles, face, shell.body, outer)
    if min(counts) == 0 or np.linalg.norm(shell.area_vectors.sum(0)) > 0.01 * shell.areas.sum():
        worst = faces[np.argmin(counts)] if min(counts) == 0 else narrowest_face(gmsh, faces)[1]
        raise InputError(
            f'the faces of "{name}" do not close, at {written(face_point(gmsh, worst))}. Look for '
            "a sliver there, and repair it in CAD."
        )
    return shell


def _faces_inward(shell: Tessellation) -> Bools:
    """Return which faces look inward: a ray along the normal crosses an odd number of faces."""
    rows = shell.largest_of_each_face()
    origins = shell.centres[rows] + _CLEAR * shell.normals[rows]
    directions = unit(shell.normals[rows] + _ASKEW)
    crossings = np.zeros(len(rows), dtype=int)
    for ray, triangle in shell.near_lines(origins, directions):
        for facing in (1, -1):
            found = hits(origins[ray], directions[ray], shell.corners[triangle], facing)
            np.add.at(crossings, ray, np.isfinite(found))
    return np.asarray(crossings % 2 == 1)
