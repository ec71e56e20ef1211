"""Take quadratic tetrahedra out of gmsh, untangle them and mirror them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from fea.arrays import Floats, Ints, position
from fea.bucket.gmsh_session import Gmsh
from fea.errors import UntrustworthyResult
from fea.solver.mesh import EDGES, REFLECTED, TetMesh
from fea.solver.quality import scaled_jacobian

_GMSH_TET10 = 11
_GMSH_TO_VTK = [0, 1, 2, 3, 4, 5, 6, 7, 9, 8]

_POOR_JACOBIAN = 0.1
_ON_PLANE = 1e-6


def read_tet10(gmsh: Gmsh, material: Mapping[int, int] | None = None) -> TetMesh:
    """The model's mesh without unused nodes. `material` labels each volume tag; by default 0."""
    tags, coordinates, _ = gmsh.model.mesh.getNodes(returnParametricCoord=False)
    row_of_tag = np.zeros(int(tags.max()) + 1, dtype=np.int32)
    row_of_tag[tags] = np.arange(len(tags))
    blocks, labels = [], []
    for _, volume in gmsh.model.getEntities(3):
        nodes = gmsh.model.mesh.getElementsByType(_GMSH_TET10, volume)[1]
        if len(nodes) == 0:
            where = gmsh.model.occ.getCenterOfMass(3, volume)
            raise UntrustworthyResult(f"gmsh left the body at {position(where)} without elements.")
        blocks.append(row_of_tag[nodes].reshape(-1, 10)[:, _GMSH_TO_VTK])
        labels.append(np.full(len(blocks[-1]), material[volume] if material else 0, np.int32))
    return _in_local_order(coordinates.reshape(-1, 3), *map(np.concatenate, (blocks, labels)))


def _in_local_order(points: Floats, cells: Ints, material: Ints) -> TetMesh:
    """Neighbours are numbered alike, which keeps all later work in the cache."""
    order = KDTree(points[cells[:, :4]].mean(axis=1), leafsize=4).indices
    cells = cells[order]
    first = np.full(len(points), cells.size)
    np.minimum.at(first, cells.ravel(), np.arange(cells.size))
    used = np.argsort(first)[: np.count_nonzero(first < cells.size)]
    number = np.zeros(len(points), dtype=np.int32)
    number[used] = np.arange(len(used))
    return TetMesh(points[used], number[cells], material[order])


def untangled(mesh: TetMesh, part_names: Sequence[str] = ()) -> TetMesh:
    """Ease the curved edges of just the distorted elements towards straight."""
    points = mesh.points.copy()
    suspects = np.arange(len(mesh.cells))
    for share in (0.25, 0.35, 0.5, 1.0, 1.0, 1.0, 1.0, 0.0):
        quality = scaled_jacobian(TetMesh(points, mesh.cells[suspects], mesh.material[suspects]))
        poor = mesh.cells[suspects[~(quality > _POOR_JACOBIAN)]]
        if len(poor) == 0:
            return replace(mesh, points=points)
        middles = poor[:, 4:]
        points[middles] += share * (points[poor[:, EDGES]].mean(axis=2) - points[middles])
        suspects = np.flatnonzero(np.isin(mesh.cells[:, 4:], middles).any(axis=1))
    part = mesh.material[(mesh.cells == poor[0]).all(axis=1)][0]
    inside = f' in "{part_names[part]}"' if part_names else ""
    raise UntrustworthyResult(
        f"the mesh has an inverted element{inside} at {position(points[poor[0]].mean(axis=0))}. "
        "Try another mesh size, or look for a sliver in the solid there."
    )


def mirrored(half: TetMesh, other_material: Ints) -> TetMesh:
    """Join a mesh of z ≥ 0 to its image, whose elements follow in the same order.

    A node's image comes right after it, so that symmetric fields compress well.
    """
    off_plane = np.abs(half.points[:, 2]) > _ON_PLANE
    image = np.cumsum(1 + off_plane, dtype=np.int32) - 1
    own = (image - off_plane).astype(np.int32)
    points = np.repeat(half.points, 1 + off_plane, axis=0)
    points[image, 2] *= -1
    points[own[~off_plane], 2] = 0.0
    return TetMesh(
        points,
        np.vstack([own[half.cells], image[half.cells[:, REFLECTED]]]),
        np.concatenate([half.material, other_material]),
    )
