"""The tree in which a mesh's nodes are eliminated, which decides how large the factor is.

Only the corners are ordered, a seventh of the nodes: a separator of the corners, with the
mid-side nodes between them, is one of the whole mesh.
"""

import numpy as np
from scipy import sparse

from fea.arrays import Ints
from fea.solver.equations import pardiso
from fea.solver.mesh import EDGES, TetMesh

_UNKNOWNS_PER_CORNER = 10.5  # on a separator
# In floating-point operations: to handle a front at all, to pass an entry up, and to keep one.
_PER_FRONT, _PER_UPDATE, _PER_STORED = 4e6, 30, 300


def element_tree(mesh: TetMesh) -> tuple[Ints, Ints]:
    """The front that each element first comes into, and each front's parent.

    A subtree's fronts are numbered in one run, which ends at its top. The parent of a root is the
    number of fronts.
    """
    count, number = len(mesh.corners), np.zeros(len(mesh.points), dtype=np.int32)
    number[mesh.corners] = np.arange(count)
    corners, ends = number[mesh.cells[:, :4]], np.zeros((len(mesh.points), 2), dtype=np.int32)
    ends[mesh.cells[:, 4:]] = corners[:, EDGES]
    ends = np.delete(ends, mesh.corners, axis=0)
    itself = np.repeat(np.arange(count)[:, None], 2, axis=1)
    turn = np.argsort(_order(_graph(np.r_[np.sort(ends, axis=1), itself], count)))
    front, parent = _numbered(*_grouped(_graph(np.sort(turn[ends], axis=1), count)))
    return front[turn[corners].min(axis=1)], parent


def _order(upper: sparse.csr_array) -> Ints:
    if pardiso.mkl():
        return pardiso.dissection(upper)
    from fea.solver.equations.cholmod import minimum_degree

    return minimum_degree(upper)


def _graph(edges: Ints, count: int) -> sparse.csr_array:
    graph = sparse.csr_array((np.ones(len(edges)), tuple(edges.T)), shape=(count, count))
    graph.sort_indices()  # scipy 1.13 leaves them unsorted
    return graph


def _grouped(later: sparse.csr_array) -> tuple[list[list[int]], list[bool]]:
    """Each corner's children, the roots being those of one more corner; and whether it is cheaper
    to eliminate a corner in its parent's front than in one of its own."""
    count, starts, neighbours = later.shape[0], later.indptr.tolist(), later.indices.tolist()
    pivots = (3 * (1 + np.diff(later.indptr))).tolist()  # with its mid-side nodes
    children: list[list[int]] = [[] for _ in range(count + 1)]
    borders: dict[int, set[int]] = {}
    costs, joined = [0.0] * count, [False] * count
    for corner in range(count):
        children[corner].sort(key=lambda child: -len(borders[child]))
        border, *others = (
            *map(borders.pop, children[corner]),
            set(neighbours[starts[corner] : starts[corner + 1]]),
        )
        border.update(*others)
        border.discard(corner)
        width = _UNKNOWNS_PER_CORNER * len(border)
        costs[corner] = _cost(pivots[corner], width)
        for child in children[corner]:
            if (cost := _cost(pivots[corner] + pivots[child], width)) < costs[corner] + costs[
                child
            ]:
                pivots[corner] += pivots[child]
                costs[corner], joined[child] = cost, True
        borders[corner] = border
        children[min(border, default=count)].append(corner)
    return children, joined


def _cost(pivots: float, border: float) -> float:
    stored = pivots * (pivots + border)
    return stored * (pivots + _PER_STORED) + border**2 * (pivots + _PER_UPDATE) + _PER_FRONT


def _numbered(children: list[list[int]], joined: list[bool]) -> tuple[Ints, Ints]:
    """Each corner's front, and each front's parent."""
    front, parents = [0] * len(joined), []
    waiting = [(root, -1) for root in children[-1]]
    while waiting:  # from the roots down, so the numbers are reversed at the end
        corner, above = waiting.pop()
        if not joined[corner]:
            parents.append(above)
        front[corner] = above if joined[corner] else len(parents) - 1
        waiting += [(child, front[corner]) for child in children[corner]]
    last = len(parents) - 1
    return last - np.array(front), last - np.array(parents[::-1])
