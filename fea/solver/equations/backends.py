"""The choice of solver: a factorisation where it fits in memory, and otherwise iteration."""

import os
from typing import Literal, TypeAlias

import numpy as np
from scipy import sparse

from fea.allocator import release_unused
from fea.arrays import Bools
from fea.errors import InputError, UntrustworthyResult
from fea.progress import Progress, silent
from fea.solver.equations import memory, pardiso
from fea.solver.equations.matrix import Factor, upper_triangle
from fea.solver.mesh import TetMesh

Method: TypeAlias = Literal["direct", "iterative"]

# The methods to try for each name, in order. Scripts may still say "frontal" for any factorisation.
_METHODS: dict[str, tuple[Method, ...]] = {
    "auto": ("direct", "iterative"),
    "pardiso": ("direct",),
    "cholmod": ("direct",),
    "iterative": ("iterative",),
    "frontal": ("direct",),
}
_DIRECT_SHARE = 0.6  # of the memory: the estimate is for plates, and a stockier body needs more
_SPARING_SHARE = 0.04  # with a larger factor, memory counts for more than the time to get it again


class Backend:
    """The solver of one stiffness matrix, under each set of constraints that it is given."""

    def __init__(
        self,
        name: str,
        elements: int,
        symmetric: bool,
        limit: float | None,
        progress: Progress = silent,
    ) -> None:
        if name == "auto":
            name = os.environ.get("BUCKET_FEA_SOLVER") or "auto"
        if name not in _METHODS:
            raise InputError(
                f"BUCKET_FEA_SOLVER is {name!r}. Use auto, pardiso, cholmod or iterative."
            )
        self._has_mkl = name != "cholmod" and pardiso.mkl() is not None
        if name == "pardiso" and not self._has_mkl:
            raise InputError("PARDISO needs Intel MKL, which is not installed. Use cholmod.")
        self._progress = progress
        self._limit = memory.available_bytes() if limit is None else limit
        self._factor_bytes = memory.factor_bytes(elements, symmetric, False, self._has_mkl)
        self._methods = self._methods_that_fit(_METHODS[name], elements, symmetric)
        self._used: set[Method] = set()
        self._pattern: pardiso.Ordering | None = None

    @property
    def label(self) -> str:
        library = "PARDISO" if self._has_mkl else "CHOLMOD"
        labels = {"direct": library, "iterative": f"iterative (CG, coarse level by {library})"}
        return " and ".join(labels[method] for method in sorted(self._used or self._methods[:1]))

    @property
    def is_large(self) -> bool:
        return self._factor_bytes > _SPARING_SHARE * self._limit

    def factorise(self, matrix: sparse.bsr_array, constrained: Bools, mesh: TetMesh) -> Factor:
        """Return the factor of the first method that finds room, with (n, 3) unknowns held."""
        if self.is_large:
            release_unused()
        # The second half of a mirrored model may find its room taken by the first.
        if self._used and self._factor_bytes > self._room():
            self._methods = self._methods[-1:]
        while True:
            try:
                factor = self._factor(self._methods[0], matrix, constrained, mesh)
            except MemoryError:
                if len(self._methods) == 1:
                    raise
                self._methods = self._methods[1:]
            except np.linalg.LinAlgError:
                raise UntrustworthyResult(
                    "the stiffness matrix is not positive definite: part of the mesh is loose."
                ) from None
            else:
                self._used.add(self._methods[0])
                return factor

    def _methods_that_fit(
        self, methods: tuple[Method, ...], elements: int, symmetric: bool
    ) -> tuple[Method, ...]:
        needed = {
            method: memory.estimate_bytes(elements, symmetric, method == "iterative", self._has_mkl)
            for method in methods
        }
        if needed[methods[0]] > max(_DIRECT_SHARE * self._limit, 1.1 * needed[methods[-1]]):
            methods = methods[-1:]
        if needed[methods[0]] > self._limit:
            raise UntrustworthyResult(
                f"{elements:,} elements need about {needed[methods[0]] / 1e9:.1f} GB of memory, "
                f"and {self._limit / 1e9:.1f} GB is available. Use a coarser mesh."
            )
        return methods

    def _factor(
        self, method: Method, matrix: sparse.bsr_array, constrained: Bools, mesh: TetMesh
    ) -> Factor:
        if method == "iterative":
            from fea.solver.equations.iterative import TwoLevel

            return TwoLevel(matrix, constrained, mesh, self._cholesky, self._progress)
        upper = upper_triangle(matrix, constrained)
        if not self._has_mkl:
            return self._cholesky(upper)
        # Both halves of a mirrored model have one pattern, so they are ordered once.
        if not (self._pattern and self._pattern.in_use):
            self._pattern = pardiso.Ordering(upper, most_factors=2)
        return self._pattern.factorise(upper, self._room())

    def _cholesky(self, upper: sparse.bsr_array) -> Factor:
        if self._has_mkl:
            return pardiso.Ordering(upper).factorise(upper, self._room())
        from fea.solver.equations.cholmod import Cholmod

        return Cholmod(upper)

    def _room(self) -> float:
        return self._limit - memory.used_bytes()
