"""Supports that hold the average motion of a region and add no stiffness.

The reactions are found first, from equilibrium and, where that is not enough, compatibility.
They then act as loads on the floating body, so one factorisation serves any set of supports.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from fea.arrays import Floats
from fea.errors import InputError, UntrustworthyResult
from fea.solver.body import ElasticBody
from fea.solver.equations.memory import available_bytes
from fea.solver.mesh import chunks
from fea.solver.mirror import ANTISYMMETRIC, SYMMETRIC
from fea.solver.regions import Region
from fea.solver.rigid import displaced, free_motions, resultant, shifted

Holds: TypeAlias = tuple[tuple[Region, tuple[int, ...]], ...]
Wrenches: TypeAlias = dict[Region, Floats]

_LARGEST_BATCH = 24
_PARITY = np.r_[SYMMETRIC, ANTISYMMETRIC]  # of each direction, across z = 0


@dataclass(frozen=True, eq=False)
class Loading:
    """Loads and supports. Wrenches on one `Region` object are added before they are spread."""

    body: Floats | None  # (n, 3) nodal forces
    wrenches: tuple[tuple[Region, Floats], ...]  # each about its region's centre
    holds: Holds  # directions 0 to 5 are x, y, z and the rotations about them


@dataclass(frozen=True, eq=False)
class Supported:
    displacement: Floats  # (n, 3)
    nodal_force: Floats  # (n, 3), every load plus every reaction
    reactions: tuple[Floats, ...]  # a wrench for each hold, measured from K u
    residual: float
    determinate: bool
    strain_energy: float


def solve_supported(
    body: ElasticBody, loadings: Sequence[Loading], last: bool = False
) -> list[Supported]:
    """Return the solution of each loading on its own supports, with its reactions."""
    free = free_motions(body.mesh.points, body.fixed)
    distinct = dict.fromkeys(loading.holds for loading in loadings)
    sets = {holds: _SupportSet(body, free, holds) for holds in distinct}
    results = []
    for batch in _batches(body, len(loadings)):
        balanced = [sets[loading.holds].balance(loading) for loading in loadings[batch]]
        forces = np.array([each.forces for each in balanced])
        solution = body.solve(forces, last=last and batch.stop >= len(loadings))
        for k, (loading, each) in enumerate(zip(loadings[batch], balanced, strict=True)):
            supports, internal = sets[loading.holds], solution.internal_force[k]
            each.forces[body.fixed] = internal[body.fixed]
            results.append(
                Supported(
                    displacement=supports.constrained(solution.displacement[k]),
                    nodal_force=each.forces,
                    reactions=supports.reactions(each, internal),
                    residual=float(solution.residual[k]),
                    determinate=supports.determinate,
                    strain_energy=float(np.vdot(solution.displacement[k], internal)) / 2,
                )
            )
    return results


def _batches(body: ElasticBody, count: int) -> Iterator[slice]:
    # A solve holds about ten copies of its loads, and the factor needs most of the memory.
    fitting = int(available_bytes() / (100 * body.mesh.points.nbytes))
    return chunks(count, min(max(fitting, 1), _LARGEST_BATCH))


@dataclass(frozen=True, eq=False)
class _Balanced:
    forces: Floats  # (n, 3)
    reactions: Floats  # (holds, 6), as statics and compatibility give them
    net: Wrenches


class _SupportSet:
    """A set of supports. Its unknowns are the reactions, with moments over the body's size."""

    def __init__(self, body: ElasticBody, free: Floats, holds: Holds) -> None:
        self._points, self._free = body.mesh.points, free
        self._regions = [region for region, _ in holds]
        size = np.ptp(self._points, axis=0).max()
        rows = [(h, direction) for h, (_, dofs) in enumerate(holds) for direction in dofs]
        self._wrenches = np.zeros((len(holds), 6, len(rows)))  # per unit of each unknown
        for row, (h, direction) in enumerate(rows):
            self._wrenches[h, direction, row] = 1 if direction < 3 else size

        # The work of each unknown on each free motion.
        work = np.zeros((len(rows), free.shape[1]))
        for region, wrenches in zip(self._regions, self._wrenches, strict=True):
            about_origin = np.array([shifted(wrench, region.centre) for wrench in np.eye(6)])
            work += wrenches.T @ about_origin @ free
        left, values, _ = np.linalg.svd(work)
        rank = int(np.count_nonzero(values > 1e-6))
        if rank < free.shape[1]:
            raise InputError("the supports leave the body free to move. Hold more directions.")
        self._inverse = np.linalg.pinv(work)
        # Sets of reactions that balance among themselves. Where each is symmetric or antisymmetric,
        # it takes a mirrored body one solve and not two.
        redundant, parity = left[:, rank:], _PARITY[[direction for _, direction in rows]]
        self._redundant = redundant @ np.linalg.eigh(redundant.T * parity @ redundant)[1]
        self.determinate = rank == len(rows)
        if not self.determinate:
            self._influence, self._flexibility = self._influence_fields(body)

    def balance(self, loading: Loading) -> _Balanced:
        forces = np.zeros(self._points.shape) if loading.body is None else loading.body.copy()
        total = resultant(self._points, forces)
        for region, wrench in loading.wrenches:
            total += shifted(np.asarray(wrench, dtype=float), region.centre)
        unknowns: Floats = -self._inverse.T @ (self._free.T @ total)
        if not self.determinate:
            unknowns = self._compatible(loading, forces, unknowns)
        net = self._net(loading, unknowns)
        for region, wrench in net.items():
            forces[region.nodes] += region.spread(wrench)
        return _Balanced(forces, self._wrenches @ unknowns, net)

    def constrained(self, displacement: Floats) -> Floats:
        """Return the displacement plus the rigid motion that brings the held averages to zero."""
        motion = self._free @ (self._inverse @ self._averages(displacement))
        return displacement - displaced(self._points, motion)

    def reactions(self, balanced: _Balanced, internal: Floats) -> tuple[Floats, ...]:
        """Return the resultant of K u on each held region, less all else that acts on its nodes."""
        reactions = []
        for region, reaction in zip(self._regions, balanced.reactions, strict=True):
            net = balanced.net[region]
            from_elsewhere = balanced.forces[region.nodes] - region.spread(net)
            offsets = self._points[region.nodes] - region.centre
            carried = resultant(offsets, internal[region.nodes] - from_elsewhere)
            reactions.append(carried - (net - reaction))
        return tuple(reactions)

    def _net(self, loading: Loading, unknowns: Floats) -> Wrenches:
        reactions = zip(self._regions, self._wrenches @ unknowns, strict=True)
        net: Wrenches = {}
        for region, wrench in (*loading.wrenches, *reactions):
            net[region] = net.get(region, np.zeros(6)) + wrench
        return net

    def _averages(self, displacement: Floats) -> Floats:
        averages = np.zeros(self._wrenches.shape[2])
        for region, wrenches in zip(self._regions, self._wrenches, strict=True):
            averages += np.tensordot(displacement[region.nodes], region.linear_spread) @ wrenches
        return averages

    def _influence_fields(self, body: ElasticBody) -> tuple[Floats, Floats]:
        """Return the displacement under each redundant, and the force method's flexibility matrix.

        By reciprocity, a field's work with a load is the gap that the load opens at the supports.
        """
        fields = np.zeros((self._redundant.shape[1], *self._points.shape))
        for field, unknowns in zip(fields, self._redundant.T, strict=True):
            for region, wrench in zip(self._regions, self._wrenches @ unknowns, strict=True):
                field[region.nodes] += region.linear_spread @ wrench
        rows = fields.reshape(len(fields), -1)
        if np.linalg.eigvalsh(rows @ rows.T)[0] < 1e-12 / len(self._points):
            raise InputError("two supports hold the same motion of the same faces. Remove one.")
        for batch in _batches(body, len(fields)):
            fields[batch] = body.solve(fields[batch]).displacement
        return fields, np.array([self._averages(field) for field in fields]) @ self._redundant

    def _compatible(self, loading: Loading, body_forces: Floats, statical: Floats) -> Floats:
        body_gap = np.tensordot(self._influence, body_forces)

        def residual(redundants: Floats) -> Floats:
            """Return the redundant reactions that the remaining gaps correspond to."""
            gap, unknowns = body_gap.copy(), statical + self._redundant @ redundants
            for region, wrench in self._net(loading, unknowns).items():
                gap += np.tensordot(self._influence[:, region.nodes], region.spread(wrench))
            return np.linalg.solve(self._flexibility, gap)

        redundants = _broyden(residual, len(body_gap), np.linalg.norm(statical))
        return np.asarray(statical + self._redundant @ redundants)


def _broyden(residual: Callable[[Floats], Floats], count: int, scale: np.floating) -> Floats:
    """Return a root by Broyden's method. The Jacobian is I but for pins, which only push."""
    redundants, jacobian = np.zeros(count), np.eye(count)
    error = residual(redundants)
    tolerance = 1e-9 * max(scale, np.linalg.norm(error))
    for _ in range(200):
        if np.linalg.norm(error) <= tolerance:
            return redundants
        step = -np.linalg.solve(jacobian, error)
        redundants += step
        error = residual(redundants)
        jacobian += np.outer(error, step) / (step @ step)
    raise UntrustworthyResult("the redundant reactions do not converge. Hold fewer directions.")
