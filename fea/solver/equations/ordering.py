"""The order in which a mesh's nodes are eliminated, which decides how large the factor is."""

import numpy as np
from scipy import sparse

from fea.arrays import Ints
from fea.solver.equations.pardiso import dissection
from fea.solver.mesh import EDGES, TetMesh


def elimination_order(mesh: TetMesh) -> Ints:
    """Only the corners are dissected, a seventh of the nodes. A mid-side node goes just before
    the first of its ends: every separator of the corners is then one of all nodes."""
    corners, count = mesh.corners, len(mesh.corners)
    number = np.zeros(len(mesh.points), dtype=np.int32)
    number[corners] = np.arange(count)
    ends = np.repeat(number[:, None], 2, axis=1)
    ends[mesh.cells[:, 4:]] = number[mesh.cells[:, EDGES]]
    ends.sort(axis=1)
    graph = sparse.csr_array((np.ones(len(ends)), tuple(ends.T)), shape=(count, count))
    graph.sum_duplicates()
    turn = np.argsort(dissection(graph))[ends]
    return np.lexsort((-turn.max(axis=1), turn.min(axis=1)))
