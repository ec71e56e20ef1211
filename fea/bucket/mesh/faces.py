"""Triangulate the faces by the fast mesher, and those that it spoils by the careful one."""

from collections.abc import Sequence

import numpy as np

from fea.arrays import Floats, unit
from fea.bucket.gmsh_session import Gmsh, node_table
from fea.bucket.slivers import narrowest_face

FRONTAL, MESH_ADAPT = 6, 1

_TRIANGLE = 2
_NARROW = 0.5  # of the general size
_MOST_FOLD = np.cos(np.radians(40))  # twelve elements to a circle fold by 30°


def mesh_faces(gmsh: Gmsh, curved: Sequence[int], size: float) -> None:
    """On a narrow curved strip the frontal mesher silently draws chords across the arc."""
    mesh = gmsh.model.mesh
    for face in curved:
        if narrowest_face(gmsh, [face])[0] < _NARROW * size:
            mesh.setAlgorithm(2, face, MESH_ADAPT)
    mesh.generate(2)
    points = node_table(gmsh)
    if spoilt := [face for face in curved if _folded(gmsh, face, points)]:
        for face in spoilt:
            mesh.setAlgorithm(2, face, MESH_ADAPT)
        mesh.clear([(2, face) for face in spoilt])
        gmsh.option.setNumber("Mesh.MeshOnlyEmpty", 1)
        mesh.generate(2)


def _folded(gmsh: Gmsh, face: int, points: Floats) -> bool:
    """Whether two of its triangles meet at a sharp angle."""
    nodes = gmsh.model.mesh.getElementsByType(_TRIANGLE, face)[1].reshape(-1, 3).astype(np.int64)
    a, b, c = points[nodes.T]
    normals = unit(np.cross(b - a, c - a))
    edges = (np.sort([nodes, np.roll(nodes, 1, axis=1)], axis=0).T @ [len(points), 1]).T.ravel()
    order = np.argsort(edges)
    shared = np.flatnonzero(np.diff(edges[order]) == 0)
    turns = (normals[order[shared] // 3] * normals[order[shared + 1] // 3]).sum(axis=1)
    return len(nodes) == 0 or bool((turns < _MOST_FOLD).any())
