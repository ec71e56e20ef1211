"""The plan of a multifrontal factorisation: which unknowns meet in each dense matrix, or front.

A front eliminates its own unknowns, and passes an update of its border to its parent.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fea.arrays import Ints
from fea.solver.equations.ordering import element_tree
from fea.solver.mesh import TetMesh

_BRANCH_SHARE = 0.08  # of the work, the most that one thread takes at a time
_DIRECTIONS = np.arange(3)


@dataclass(frozen=True, eq=False, slots=True)
class Child:
    """Where a front's border lies in its parent. All is counted in unknowns."""

    front: int
    rows: Ints
    eliminated: int  # so many of the first rows are the parent's own
    runs: list[tuple[int, int, int]]  # of rows that stay together: from, up to, and where to


@dataclass(frozen=True, eq=False, slots=True)
class Front:
    own: slice  # of the unknowns, in the order of elimination
    nodes: Ints  # its own and then its border's, in that order too
    children: list[Child]

    @property
    def shape(self) -> tuple[int, int]:
        return self.own.stop - self.own.start, 3 * len(self.nodes)


class Fronts:
    def __init__(self, mesh: TetMesh) -> None:
        of_element, self.parent = element_tree(mesh)
        count = len(self.parent)
        self._first = list(range(count + 1))  # of each subtree
        for front, parent in enumerate(self.parent.tolist()):
            self._first[parent] = min(self._first[parent], self._first[front])
        self.order, self.starts = self._node_order(mesh, of_element)
        self.turn: Ints = np.argsort(self.order).astype(np.int32)  # of each node
        self.fronts = self._fronts(mesh, of_element)
        self.stages = self._stages()

    def above(self, nodes: Ints) -> set[int]:
        """The fronts that eliminate these nodes, and all that follow from those."""
        found = set((np.searchsorted(self.starts, self.turn[nodes], side="right") - 1).tolist())
        for front, parent in enumerate(self.parent.tolist()):
            if front in found:
                found.add(parent)
        return found - {len(self.fronts)}

    def _node_order(self, mesh: TetMesh, of_element: Ints) -> tuple[Ints, Ints]:
        """A node is eliminated in the lowest front that has all its elements below it."""
        nodes, fronts = mesh.cells.ravel(), np.repeat(of_element, 10)
        earliest, latest = (
            np.full(len(mesh.points), len(self.parent)),
            np.zeros(len(mesh.points), int),
        )
        np.minimum.at(earliest, nodes, fronts)
        np.maximum.at(latest, nodes, fronts)
        front, first, rising = latest.copy(), np.array(self._first), np.arange(len(latest))
        while len(rising := rising[first[front[rising]] > earliest[rising]]):
            front[rising] = self.parent[front[rising]]
        # Nodes of the same subtrees stand together, so that a border falls into few runs.
        order = np.lexsort((latest, earliest, front))
        return order, np.searchsorted(front[order], np.arange(len(self.parent) + 1))

    def _fronts(self, mesh: TetMesh, of_element: Ints) -> list[Front]:
        by_front = np.argsort(of_element)
        cuts = 10 * np.searchsorted(of_element[by_front], np.arange(1, len(self.parent)))
        entering = np.split(self.turn[mesh.cells[by_front]].ravel(), cuts)
        borders: list[dict[int, Ints]] = [{} for _ in range(len(self.parent) + 1)]
        fronts = []
        for index, (start, stop) in enumerate(pairwise(self.starts.tolist())):
            met = np.sort(np.concatenate([entering[index], *borders[index].values()]))
            nodes = np.append(met[:1], met[1:][met[1:] != met[:-1]])
            nodes = nodes[nodes.searchsorted(start) :]
            children = [
                _child(child, nodes.searchsorted(border), stop - start)
                for child, border in borders[index].items()
            ]
            fronts.append(Front(slice(3 * start, 3 * stop), nodes, children))
            borders[self.parent[index]][index] = nodes[stop - start :]
        return fronts

    def _stages(self) -> list[list[range]]:
        """Runs of fronts that threads can take side by side: branches, then level by level."""
        pivots, width = np.array([front.shape for front in self.fronts], dtype=float).T
        done = np.r_[0, np.cumsum(pivots * width**2)]
        below = np.r_[done[1:] - done[self._first[:-1]], np.inf]
        level = [0] * len(below)
        stages: list[list[range]] = [[]]
        for front, parent in enumerate(self.parent.tolist()):
            if below[front] > _BRANCH_SHARE * done[-1]:
                level[front] += 1
                level[parent] = max(level[parent], level[front])
                stages += [[]] * (level[front] == len(stages))
                stages[level[front]].append(range(front, front + 1))
            elif below[parent] > _BRANCH_SHARE * done[-1]:
                stages[0].append(range(self._first[front], front + 1))
        return [sorted(runs, key=lambda run: done[run.start] - done[run.stop]) for runs in stages]


def _child(front: int, places: Ints, parents_own: int) -> Child:
    eliminated = int(places.searchsorted(parents_own))
    gaps = (places[1:] - places[:-1] > 1).nonzero()[0] + 1
    cuts, to = sorted({0, eliminated, len(places), *gaps.tolist()}), places.tolist()
    runs = [(3 * start, 3 * stop, 3 * to[start]) for start, stop in pairwise(cuts)]
    return Child(front, (3 * places[:, None] + _DIRECTIONS).ravel(), 3 * eliminated, runs)
