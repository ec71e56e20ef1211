"""Multifrontal Cholesky (Duff and Reid, 1983), of one matrix held in several ways.

An unknown is held only in the front that eliminates it. The symmetric and the antisymmetric half
of a mirrored model therefore share every front that has no node of the plane below it, which is
most of the work. Neither PARDISO nor CHOLMOD can do that.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import sparse

from fea.arrays import Bools, Floats, Ints
from fea.solver.equations import dense
from fea.solver.equations.fronts import Front, Fronts
from fea.threads import in_threads


class Frontal:
    def __init__(self, plan: Fronts, panels: list[Floats]) -> None:
        self._plan, self._panels = plan, panels

    def solve(self, loads: Floats) -> Floats:
        plan, count = self._plan, len(loads)
        by_node = loads.reshape(count, -1, 3).take(plan.order, axis=1)
        unknowns = np.ascontiguousarray(by_node.reshape(count, -1).T)
        passed: dict[int, Floats] = {}

        def forward(run: range) -> None:
            for index in run:
                front, panel = plan.fronts[index], self._panels[index]
                pivots, force = len(panel), np.zeros((panel.shape[1], count))
                force[:pivots] = unknowns[front.own]
                for child in front.children:
                    force[child.rows] += passed.pop(child.front)
                unknowns[front.own] = own = panel[:, :pivots].T @ force[:pivots]
                passed[index] = force[pivots:] - panel[:, pivots:].T @ own

        def back(run: range) -> None:
            for index in reversed(run):
                front, panel = plan.fronts[index], self._panels[index]
                pivots = len(panel)
                known = at_nodes.take(front.nodes, axis=0).reshape(-1, count)
                rest = known[:pivots] - panel[:, pivots:] @ known[pivots:]
                unknowns[front.own] = panel[:, :pivots] @ rest

        at_nodes = unknowns.reshape(-1, 3 * count)
        with dense.on_one_thread():
            for stage in plan.stages:
                in_threads(forward, stage)
            for stage in reversed(plan.stages):
                in_threads(back, stage)
        return np.ascontiguousarray(at_nodes.take(plan.turn, axis=0).reshape(-1, count).T)

    def close(self) -> None:
        self._panels = []


def factorise(
    plan: Fronts, matrix: sparse.bsr_array, helds: Sequence[Bools], room: float
) -> list[Frontal]:
    """A factor for each set of (n, 3) held unknowns. Raises MemoryError before it starts on
    factors larger than `room` bytes."""
    differing = plan.above(np.flatnonzero((np.array(helds) != helds[0]).any(axis=(0, 2))))
    kinds = [len(helds) if index in differing else 1 for index in range(len(plan.fronts))]
    if 8.0 * np.prod([front.shape for front in plan.fronts], axis=1) @ kinds > room:
        raise MemoryError("the factor would not fit")
    in_order = [held[plan.order].ravel() for held in helds]
    # For each front, a panel and an update of each kind, or one for all.
    panels: list[tuple[Floats, ...]] = [()] * len(kinds)
    updates: dict[int, tuple[Floats, ...]] = {}

    def eliminate(run: range) -> None:
        for index, entries in zip(run, _entries(plan, matrix, run), strict=True):
            front = plan.fronts[index]
            below = [updates.pop(child.front) for child in front.children]
            ways = [
                (front, entries, [each[k % len(each)] for each in below], held)
                for k, held in enumerate(in_order[: kinds[index]])
            ]
            made = in_threads(lambda way: _eliminated(*way), ways)
            panels[index], updates[index] = zip(*made, strict=True)

    with dense.on_one_thread():
        for stage in plan.stages:
            in_threads(eliminate, stage)
    return [Frontal(plan, [each[k % len(each)] for each in panels]) for k in range(len(helds))]


def _entries(
    plan: Fronts, matrix: sparse.bsr_array, run: range
) -> Iterator[tuple[Ints, Ints, Floats]]:
    """For each front, the matrix's blocks in its own rows: node, node and block."""
    starts = plan.starts[run.start : run.stop + 1]
    nodes = plan.order[starts[0] : starts[-1]]
    counts = matrix.indptr[nodes + 1] - matrix.indptr[nodes]
    rows = np.repeat(np.arange(starts[0], starts[-1]), counts)
    blocks = np.arange(len(rows)) + np.repeat(matrix.indptr[nodes + 1] - counts.cumsum(), counts)
    columns = plan.turn[matrix.indices[blocks]]
    upper = np.flatnonzero(columns >= rows)
    rows, columns, blocks = rows[upper], columns[upper], blocks[upper]
    cuts, place = rows.searchsorted(starts).tolist(), np.empty(len(plan.turn), dtype=np.intp)
    for k, index in enumerate(run):
        members, own = plan.fronts[index].nodes, slice(cuts[k], cuts[k + 1])
        place[members] = np.arange(len(members))
        yield rows[own] - starts[k], place[columns[own]], matrix.data.take(blocks[own], axis=0)


# Updates are left unset below the diagonal. What is added up there is never read.
@np.errstate(all="ignore")
def _eliminated(
    front: Front, entries: tuple[Ints, Ints, Floats], below: Sequence[Floats], held: Bools
) -> tuple[Floats, Floats]:
    """The front's rows of the factor, and its update."""
    (pivots, width), (rows, columns, blocks) = front.shape, entries
    panel, update = np.zeros((pivots, width)), np.empty((width - pivots,) * 2)
    panel.reshape(pivots // 3, 3, width // 3, 3)[rows, :, columns] = blocks
    for child, theirs in zip(front.children, below, strict=True):
        for start, stop, to in child.runs:
            last = min(child.eliminated, stop)
            panel[child.rows[:last], to : to + stop - start] += theirs[:last, start:stop]
    if len(still := held[front.own].nonzero()[0]):
        panel[still], panel[:, still], panel[still, still] = 0, 0, 1
    dense.eliminate(panel, update)
    if len(still):
        panel[still, still] = 0
    for child, theirs in zip(front.children, below, strict=True):
        first, moved = child.eliminated, child.rows - pivots
        for start, stop, to in child.runs:
            if start >= first:
                across = slice(to - pivots, to - pivots + stop - start)
                update[moved[first:stop], across] += theirs[first:stop, start:stop]
    return panel, update
