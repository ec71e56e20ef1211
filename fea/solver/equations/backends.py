"""Which solver takes the equations: a factorisation where it fits, otherwise iteration."""

import os
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import sparse

from fea.arrays import Bools
from fea.errors import InputError, UntrustworthyResult
from fea.progress import Progress, silent
from fea.solver.equations import memory, pardiso
from fea.solver.equations.matrix import Factor, upper_triangle
from fea.solver.equations.ordering import elimination_order
from fea.solver.mesh import TetMesh

_NAMES = ("auto", "pardiso", "cholmod", "iterative")
# The estimate is for plates. This leaves room for a stockier body.
_DIRECT_SHARE = 0.6


class Backend:
    def __init__(
        self,
        name: str,
        elements: int,
        symmetric: bool,
        limit: float | None,
        progress: Progress = silent,
    ) -> None:
        self._progress = progress
        if name == "auto":
            name = os.environ.get("BUCKET_FEA_SOLVER") or "auto"
        if name not in _NAMES:
            raise InputError(f"BUCKET_FEA_SOLVER is {name!r}. Use one of {', '.join(_NAMES)}.")
        self._use_mkl = name != "cholmod" and pardiso.mkl() is not None
        if name == "pardiso" and not self._use_mkl:
            raise InputError("PARDISO needs Intel MKL, which is not installed. Use cholmod.")
        self._automatic = name == "auto"
        self._limit = memory.available_bytes() if limit is None else limit
        self._factor_bytes = memory.factor_bytes(elements, symmetric, False, self._use_mkl)
        self._used: set[bool] = set()

        direct, least = (
            memory.estimate_bytes(elements, symmetric, iterative, self._use_mkl)
            for iterative in (False, True)
        )
        self._iterative = name == "iterative" or (
            self._automatic and direct > max(_DIRECT_SHARE * self._limit, 1.1 * least)
        )
        needed = least if self._iterative else direct
        if needed > self._limit:
            raise UntrustworthyResult(
                f"{elements:,} elements need about {needed / 1e9:.1f} GB of memory, and "
                f"{self._limit / 1e9:.1f} GB is available. Use a coarser mesh."
            )

    @property
    def label(self) -> str:
        direct = "PARDISO" if self._use_mkl else "CHOLMOD"
        return " and ".join(
            f"iterative (CG, coarse level by {direct})" if iterative else direct
            for iterative in sorted(self._used or {self._iterative})
        )

    def factorising_seconds(self, assembly_seconds: float) -> float:
        """A guess from the pace of this machine, fitted to meshes of a bucket."""
        growth = 1.0 if self._iterative else (self._factor_bytes / 1e9) ** 0.35
        return 5 * assembly_seconds * growth

    def factorise(
        self, matrix: sparse.bsr_array, held: Bools, mesh: TetMesh, many_solves: bool
    ) -> Factor:
        try:
            # The second half of a mirrored model may find its room taken by the first.
            crowded = self._automatic and self._used and self._factor_bytes > self._room()
            if not (self._iterative or crowded):
                try:
                    # In an order that is not its own, PARDISO solves one load on one thread.
                    factor = self._cholesky(None if many_solves else mesh)(
                        upper_triangle(matrix, held)
                    )
                    self._used.add(False)
                    return factor
                except MemoryError:
                    if not self._automatic:
                        raise
            from fea.solver.equations.iterative import TwoLevel

            self._used.add(True)
            return TwoLevel(matrix, held, mesh, self._cholesky(), self._progress)
        except np.linalg.LinAlgError:
            raise UntrustworthyResult(
                "the stiffness matrix is not positive definite: part of the mesh is loose."
            ) from None

    def _cholesky(self, mesh: TetMesh | None = None) -> Callable[[sparse.bsr_array], Factor]:
        """With the `mesh` of the matrix, it is ordered in a third of the time."""
        if self._use_mkl:
            order = elimination_order(mesh) if mesh else None
            return partial(pardiso.Pardiso, room=self._room(), order=order)
        from fea.solver.equations.cholmod import Cholmod

        return Cholmod

    def _room(self) -> float:
        return self._limit - memory.used_bytes()
