"""Peel off the flat elements that lie on a surface with all four corners.

gmsh cannot mend one, as none of its nodes may move, and its stress can be several times too high.
Without it the same two triangles of the surface are only divided the other way.
"""

import numpy as np

from fea.arrays import Floats
from fea.solver.mesh import TetMesh
from fea.solver.quality import flatness

_FLAT = 15
_ONE_FACE = np.cos(np.radians(30))


def without_caps(mesh: TetMesh) -> TetMesh:
    faces, points = mesh.boundary, mesh.points.copy()
    twice = np.flatnonzero(np.bincount(faces.element) == 2)
    suspects = twice[flatness(TetMesh(points, mesh.cells[twice], mesh.material[twice])) > _FLAT]
    on_surface = np.zeros(len(points), dtype=bool)
    on_surface[faces.nodes] = True
    keep = np.ones(len(mesh.cells), dtype=bool)
    for element in suspects:
        outer = faces.nodes[faces.element == element]
        (buried,) = np.setdiff1d(mesh.cells[element], outer)
        one, other = (np.cross(*(points[face[1:3]] - points[face[0]])) for face in outer)
        flush = one @ other > _ONE_FACE * np.linalg.norm(one) * np.linalg.norm(other)
        around = mesh.material[(mesh.cells[:, 4:] == buried).any(axis=1)]
        if flush and not on_surface[buried] and (around == mesh.material[element]).all():
            points[buried] = _on_surface(points[buried], points[np.unique(outer)])
            keep[element], on_surface[buried] = False, True
    if keep.all():
        return mesh
    used, cells = np.unique(mesh.cells[keep], return_inverse=True)
    return TetMesh(points[used], cells.reshape(-1, 10).astype(np.int32), mesh.material[keep])


def _on_surface(point: Floats, nodes: Floats) -> Floats:
    """On the quadric through the nodes."""
    axes = np.linalg.svd(nodes - nodes.mean(axis=0))[2]
    x, y, height = axes @ (nodes - point).T
    terms = np.column_stack([np.ones(len(x)), x, y, x * x, x * y, y * y])
    moved: Floats = point + np.linalg.lstsq(terms, height)[0][0] * axes[2]
    return moved
