"""The skin of a solved bucket, thinned out without losing a peak."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Floats, Ints
from fea.solver.mesh import QUARTERS, TetMesh


@dataclass(frozen=True, eq=False)
class Surface:
    mesh: TetMesh
    nodes: Ints  # of the mesh, one for each vertex
    triangles: Ints  # (t, 3) vertices, anticlockwise from outside
    shown_at: Ints  # for each node of the mesh, its vertex; −1 inside the steel

    @cached_property
    def points(self) -> Floats:
        return self.mesh.points[self.nodes]

    def values(self, field: Floats) -> Floats:
        """At the vertices. A peak of the surface that was left out shows at a vertex of its face.

        A peak is a node that no other exceeds on any of its faces. What lies inside is not shown.
        """
        faces = np.ascontiguousarray(self.mesh.boundary.nodes.T)
        on_faces, is_peak = field[faces], np.ones(len(field), dtype=bool)
        is_peak[faces[on_faces < on_faces.max(axis=0)]] = False
        peaks = np.flatnonzero(is_peak & (self.shown_at >= 0))
        values = field[self.nodes]
        np.maximum.at(values, self.shown_at[peaks], field[peaks])
        return values


def surface_of(mesh: TetMesh, most_triangles: int) -> Surface:
    """With the mid-side nodes if they fit; else the corners; else corners merged on a grid."""
    faces = mesh.boundary.nodes
    fine = 4 * len(faces) <= most_triangles
    stand_in = np.full(len(mesh.points), -1)
    stand_in[faces] = faces if fine else np.tile(faces[:, :3], 2)
    whole = _compact(mesh, faces[:, QUARTERS].reshape(-1, 3) if fine else faces[:, :3], stand_in)
    surface, cell = whole, float(np.ptp(whole.points, axis=0).max()) / np.sqrt(most_triangles)
    while len(surface.triangles) > most_triangles:
        surface, cell = _merged(whole, cell), 1.1 * cell
    return surface


def _merged(surface: Surface, cell: float) -> Surface:
    boxes = ((surface.points - surface.points.min(axis=0)) // cell).astype(np.intp)
    keys = np.ravel_multi_index(tuple(boxes.T), tuple(boxes.max(axis=0) + 1))
    _, first, box = np.unique(keys, return_index=True, return_inverse=True)
    merged = surface.nodes[first][box]
    triangles = merged[surface.triangles]
    whole = (triangles != np.roll(triangles, 1, 1)).all(axis=1)
    return _compact(surface.mesh, triangles[whole], np.r_[merged, -1][surface.shown_at])


def _compact(mesh: TetMesh, triangles: Ints, stand_in: Ints) -> Surface:
    """`stand_in` is a node for each node. One that is in no triangle gives way to the nearest."""
    nodes = np.flatnonzero(np.bincount(triangles.ravel()))
    vertex = np.full(len(stand_in) + 1, -1)
    vertex[nodes] = np.arange(len(nodes))
    shown_at = vertex[stand_in]
    if len(lost := np.flatnonzero((stand_in >= 0) & (shown_at < 0))):
        shown_at[lost] = KDTree(mesh.points[nodes]).query(mesh.points[stand_in[lost]])[1]
    return Surface(mesh, nodes, vertex[triangles], shown_at)
