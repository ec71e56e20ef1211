"""Which solver takes the equations: a factorisation where it fits, otherwise iteration."""

import os
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from fea.allocator import release_unused
from fea.arrays import Bools
from fea.errors import InputError, UntrustworthyResult
from fea.progress import Progress, silent
from fea.solver.equations import frontal, memory, pardiso
from fea.solver.equations.fronts import Fronts
from fea.solver.equations.matrix import Factor, upper_triangle
from fea.solver.mesh import TetMesh
from fea.threads import MOST_THREADS, core_count

_NAMES = ("auto", "frontal", "pardiso", "cholmod", "iterative")
# The estimate is for plates. This leaves room for a stockier body.
_DIRECT_SHARE = 0.6
_SPARING_SHARE = 0.1  # with a larger factor, memory counts for more than the time to get it again


class Backend:
    def __init__(
        self,
        name: str,
        elements: int,
        symmetric: bool,
        limit: float | None,
        progress: Progress = silent,
        many_solves: bool = False,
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
        # The libraries solve a single load sooner, and PARDISO can use many cores.
        library = many_solves or (self._use_mkl and core_count() > MOST_THREADS)
        self._frontal = name == "frontal" or (self._automatic and not library)
        self._limit = memory.available_bytes() if limit is None else limit
        lean = self._use_mkl or self._frontal
        self._factor_bytes = memory.factor_bytes(elements, symmetric, False, lean)
        self._used: set[bool] = set()

        direct = memory.estimate_bytes(elements, symmetric, False, lean)
        least = memory.estimate_bytes(elements, symmetric, True, self._use_mkl)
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
        library = "PARDISO" if self._use_mkl else "CHOLMOD"
        direct = "multifrontal Cholesky" if self._frontal else library
        return " and ".join(
            f"iterative (CG, coarse level by {library})" if iterative else direct
            for iterative in sorted(self._used or {self._iterative})
        )

    def factorising_seconds(self, assembly_seconds: float) -> float:
        """A guess from the pace of this machine, fitted to meshes of a bucket."""
        growth = 1.0 if self._iterative else (self._factor_bytes / 1e9) ** 0.35
        return 5 * assembly_seconds * growth

    def factorise(
        self, matrix: sparse.bsr_array, helds: Sequence[Bools], mesh: TetMesh
    ) -> list[Factor]:
        """One for each set of held unknowns."""
        if self._factor_bytes > _SPARING_SHARE * self._limit:
            release_unused()
        try:
            # The second half of a mirrored model may find its room taken by the first.
            crowded = self._automatic and self._used and self._factor_bytes > self._room()
            if not (self._iterative or crowded):
                try:
                    factors = self._direct(matrix, helds, mesh)
                    self._used.add(False)
                    return factors
                except MemoryError:
                    if not self._automatic:
                        raise
                if len(helds) > 1:
                    return [self.factorise(matrix, [held], mesh)[0] for held in helds]
            from fea.solver.equations.iterative import TwoLevel

            self._used.add(True)
            return [TwoLevel(matrix, held, mesh, self._cholesky, self._progress) for held in helds]
        except np.linalg.LinAlgError:
            raise UntrustworthyResult(
                "the stiffness matrix is not positive definite: part of the mesh is loose."
            ) from None

    def _direct(
        self, matrix: sparse.bsr_array, helds: Sequence[Bools], mesh: TetMesh
    ) -> list[Factor]:
        if self._frontal:
            return [*frontal.factorise(Fronts(mesh), matrix, helds, self._room())]
        return [self._cholesky(upper_triangle(matrix, held)) for held in helds]

    def _cholesky(self, upper: sparse.bsr_array) -> Factor:
        if self._use_mkl:
            return pardiso.Pardiso(upper, self._room())
        from fea.solver.equations.cholmod import Cholmod

        return Cholmod(upper)

    def _room(self) -> float:
        return self._limit - memory.used_bytes()
