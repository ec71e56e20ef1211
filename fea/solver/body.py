"""K u = f on one mesh: assembled once, factorised once, and checked after every solve."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass

import numpy as np

from fea.arrays import Bools, Floats
from fea.errors import UntrustworthyResult
from fea.progress import Progress, silent, timed
from fea.solver.elasticity import Elastic
from fea.solver.equations.backends import Backend
from fea.solver.equations.matrix import Factor, Product
from fea.solver.mesh import TetMesh
from fea.solver.mirror import ANTISYMMETRIC, SYMMETRIC, find_mirror
from fea.solver.rigid import pinned
from fea.solver.stiffness import assemble
from fea.threads import in_threads

RESIDUAL_LIMIT = 1e-6
# A symmetric or antisymmetric part this small is round-off. It still counts in the residual.
_NEGLIGIBLE = 1e-9
_HALVES = {"symmetric": SYMMETRIC, "antisymmetric": ANTISYMMETRIC}


@dataclass(frozen=True, eq=False)
class Solution:
    displacement: Floats  # (k, n, 3)
    internal_force: Floats  # (k, n, 3), K u
    residual: Floats  # (k,), |K u − f| / |f| over all that is not fixed


class ElasticBody(AbstractContextManager["ElasticBody"]):
    """A body that may float: rigid motions left by `fixed` are pinned at a few unknowns.

    A balanced load puts no force on those pins. An unbalanced one fails the residual check.
    """

    def __init__(
        self,
        mesh: TetMesh,
        materials: Sequence[Elastic],
        fixed: Bools | None = None,
        backend: str = "auto",
        symmetry: bool = True,
        memory_limit: float | None = None,
        progress: Progress = silent,
        timings: dict[str, float] | None = None,
    ) -> None:
        self.mesh, self.materials = mesh, materials
        self.fixed = np.zeros(mesh.points.shape, dtype=bool) if fixed is None else fixed
        self.timings = {} if timings is None else timings
        self._factors: dict[str, tuple[Factor, Bools]] = {}
        with timed(self.timings, "assemble"):
            self.mirror = find_mirror(mesh, self.fixed) if symmetry else None
            self._backend = Backend(
                backend, len(mesh.cells), self.symmetric, memory_limit, progress
            )
            self._solved_mesh = self.mirror.half if self.mirror else mesh
            self._matrix = assemble(self._solved_mesh, materials)
            self._multiply = Product(self._matrix)

    @property
    def backend(self) -> str:
        return self._backend.label

    @property
    def symmetric(self) -> bool:
        """Return whether the model is solved on one half."""
        return self.mirror is not None

    def solve(
        self, forces: Floats, prescribed: Floats | None = None, last: bool = False
    ) -> Solution:
        """Return the checked solution for (k, n, 3) nodal forces.

        `prescribed` has the displacements of what is fixed, which are otherwise zero. In the
        `last` solve, one half's large factor is freed before the other's is made.
        """
        with timed(self.timings, "solve"):
            load = forces
            if prescribed is not None:
                prescribed = np.broadcast_to(prescribed * self.fixed, forces.shape)
                restraint = self._internal_force(prescribed)
                load = forces - restraint
            load = load * ~self.fixed if self.fixed.any() else load
            size = _norms(load)
            if not np.isfinite(size).all():
                raise UntrustworthyResult("a load is not a finite number.")
            displacement, internal = self._respond(load, size, last)
            error = internal - load
            error[:, self.fixed] = 0
            residual = _norms(error) / np.maximum(size, 1e-300)
            if prescribed is not None:
                displacement, internal = displacement + prescribed, internal + restraint
        if not (residual <= RESIDUAL_LIMIT).all():
            raise UntrustworthyResult(
                f"the residual of the solution is {residual.max():.1e}, above {RESIDUAL_LIMIT:g} "
                f"({self.backend}). The loads do not balance, or part of the mesh is loose."
            )
        return Solution(displacement, internal, residual)

    def deflection(self, forces: Floats) -> Floats:
        """Return the displacements with no check, for iterations that make their own."""
        if (mirror := self.mirror) is None:
            return self._displacement("whole", forces)
        even, odd = (
            mirror.whole(self.half_deflection(mirror.shared(mirror.part(forces, s)), s), s)
            for s in (SYMMETRIC, ANTISYMMETRIC)
        )
        return even + odd

    def half_deflection(self, forces: Floats, signs: Floats = SYMMETRIC) -> Floats:
        """Return the displacements of the half alone, under the forces that it carries itself."""
        return self._displacement(_name(signs), forces)

    def close(self) -> None:
        """Free the factorisations."""
        while self._factors:
            self._factors.popitem()[1][0].close()

    def __exit__(self, *_: object) -> None:
        self.close()

    def _respond(self, load: Floats, size: Floats, last: bool) -> tuple[Floats, Floats]:
        """Return the displacements and K u, with what is fixed at rest."""
        if self.mirror is None:
            displacement = self.deflection(load)
            return displacement, self._product(displacement)
        mirror, displacement, internal = self.mirror, np.zeros(load.shape), np.zeros(load.shape)

        def carried(signs: Floats) -> dict[int, Floats]:
            parts = in_threads(lambda each: mirror.shared(mirror.part(each[None], signs)), load)
            return {k: part for k, part in enumerate(parts) if _norms(part) > _NEGLIGIBLE * size[k]}

        def add(signs: Floats, parts: dict[int, Floats]) -> None:
            loaded = list(parts)
            moved = self.half_deflection(np.concatenate([*map(parts.pop, loaded)]), signs)
            if last and self._backend.is_large and len(self._factors) == 1:
                self.close()
            forces = self._half_product(moved, signs)

            def unfold(row: int) -> None:
                displacement[loaded[row]] += mirror.whole(moved[row, None], signs)[0]
                internal[loaded[row]] += mirror.whole(forces[row, None], signs)[0]

            in_threads(unfold, range(len(loaded)))

        for signs in _HALVES.values():
            if parts := carried(signs):
                add(signs, parts)
        return displacement, internal

    def _constrained(self, name: str) -> Bools:
        """Return the (n, 3) degrees of freedom that are fixed, on the mirror plane, or pinned."""
        mesh, fixed = self._solved_mesh, self.fixed
        if mirror := self.mirror:
            fixed = mirror.constrained(fixed, _HALVES[name])
        return pinned(mesh.points, fixed, mesh.corners)

    def _displacement(self, name: str, load: Floats) -> Floats:
        if name not in self._factors:
            constrained = self._constrained(name)
            factor = self._backend.factorise(self._matrix, constrained, self._solved_mesh)
            self._factors[name] = factor, constrained
        factor, constrained = self._factors[name]
        return factor.solve((load * ~constrained).reshape(len(load), -1)).reshape(load.shape)

    def _product(self, displacement: Floats) -> Floats:
        rows = displacement.reshape(len(displacement), -1)
        return np.ascontiguousarray(self._multiply(rows.T).T).reshape(displacement.shape)

    def _half_product(self, part: Floats, signs: Floats) -> Floats:
        assert self.mirror is not None
        force = self._product(part)
        force[:, self.mirror.on_plane] *= 1 + signs  # the other half adds its share
        return force

    def _internal_force(self, displacement: Floats) -> Floats:
        if self.mirror is None:
            return self._product(displacement)
        even, odd = (
            self.mirror.whole(
                self._half_product(self.mirror.part(displacement, signs), signs), signs
            )
            for signs in (SYMMETRIC, ANTISYMMETRIC)
        )
        return even + odd


def _name(signs: Floats) -> str:
    return "symmetric" if signs is SYMMETRIC else "antisymmetric"


def _norms(fields: Floats) -> Floats:
    norms: Floats = np.sqrt(np.einsum("kni,kni->k", fields, fields))
    return norms
