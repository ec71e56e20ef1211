"""Sparse Cholesky by Intel MKL's PARDISO, on x86-64.

MKL is called directly: pypardiso searches the whole environment for it on import, and copies and
compares the matrix at every solve, and cannot pass blocks.
"""

import ctypes
import weakref
from functools import cache
from importlib import metadata
from pathlib import Path

import numpy as np
from scipy import sparse

from fea.arrays import Floats, Ints
from fea.errors import UntrustworthyResult

_POSITIVE_DEFINITE = 2
_ORDER, _FACTORISE, _SOLVE, _FREE = 11, 22, 33, -1
# By their numbers in Intel's manual.
_OPTIONS = {
    1: 1,  # no defaults
    2: 2,  # nested dissection
    24: 1,  # two-level factorisation, the only one that runs in parallel on blocks
    35: 1,  # indices from zero
}
_ORDER_OPTION, _RETURNED = 5, 2
_SINGLE_OPTION, _BLOCK_OPTION = 28, 37
_NO_LOADS = np.empty((1, 0))


@cache
def mkl() -> ctypes.CDLL | None:
    """The library of the `mkl` wheel, wherever it was installed, if it loads."""
    try:
        wheel = metadata.distribution("mkl")
    except metadata.PackageNotFoundError:
        return None
    for file in wheel.files or ():
        if "mkl_rt" in file.name:
            try:
                return ctypes.CDLL(str(Path(str(file.locate())).resolve()))
            except OSError:
                continue
    return None


def dissection(graph: sparse.csr_array) -> Ints:
    """An order of elimination for a graph, given as a sorted upper triangle with its diagonal."""
    order = np.zeros(graph.shape[0], dtype=np.int32)
    session = _Session(graph, order, {_ORDER_OPTION: _RETURNED})
    try:
        session.call(_ORDER)
    finally:
        session.call(_FREE)
    return order


class Pardiso:
    def __init__(self, upper: sparse.bsr_array, room: float) -> None:
        """The factor has the precision of `upper`.

        Raises MemoryError before it starts on a factor larger than `room` bytes.
        """
        options = {_BLOCK_OPTION: 3, _SINGLE_OPTION: int(upper.dtype == np.float32)}
        self._session = _Session(upper, _integer(0), options)
        self._free = weakref.finalize(self, self._session.call, _FREE)
        try:
            self._session.call(_ORDER)
            if self._session.factor_bytes > room:
                raise MemoryError("the factor would not fit")
            self._session.call(_FACTORISE)
        except Exception:
            self._free()
            raise

    def solve(self, loads: Floats) -> Floats:
        return self._session.call(_SOLVE, loads)

    def close(self) -> None:
        self._free()


class _Session:
    """One handle, so that bodies share no state, and the arrays that must outlive it."""

    def __init__(
        self, upper: sparse.bsr_array | sparse.csr_array, order: Ints, options: dict[int, int]
    ) -> None:
        # PARDISO checks none of this. It hangs, crashes or answers wrongly instead.
        if upper.nnz >= 2**31:
            raise MemoryError("too many entries for 32-bit indices")
        if not (
            upper.has_sorted_indices
            and np.diff(upper.indptr).all()
            and np.array_equal(upper.indices[upper.indptr[:-1]], np.arange(len(upper.indptr) - 1))
        ):
            raise ValueError("PARDISO needs the sorted upper triangle, with its whole diagonal.")
        options = _OPTIONS | options
        self._handle = np.zeros(64, dtype=np.int64)
        self._options = np.zeros(64, dtype=np.int32)
        self._options[np.array(list(options)) - 1] = list(options.values())
        self._size, self._order = len(upper.indptr) - 1, np.ascontiguousarray(order, np.int32)
        self._type = np.float32 if options.get(_SINGLE_OPTION) else np.float64
        self._matrix = (
            np.ascontiguousarray(upper.data, dtype=self._type),
            np.ascontiguousarray(upper.indptr, dtype=np.int32),
            np.ascontiguousarray(upper.indices, dtype=np.int32),
        )

    @property
    def factor_bytes(self) -> float:
        """PARDISO's own forecast, once it has ordered the matrix."""
        return 1024.0 * int(self._options[16])

    def call(self, phase: int, loads: Floats = _NO_LOADS) -> Floats:
        library = mkl()
        assert library is not None
        loads = np.ascontiguousarray(loads, dtype=self._type)
        result, error = np.empty_like(loads), _integer(0)
        arguments = (
            self._handle,
            *map(_integer, (1, 1, _POSITIVE_DEFINITE, phase, self._size)),
            *self._matrix,
            *(self._order, _integer(len(loads))),
            *(self._options, _integer(0), loads, result, error),
        )
        library.pardiso(*(array.ctypes.data_as(ctypes.c_void_p) for array in arguments))
        if error[0] in (-2, -9):
            raise MemoryError
        if error[0] == -4:
            raise np.linalg.LinAlgError
        if error[0]:
            raise UntrustworthyResult(f"PARDISO stopped with error {error[0]}.")
        return result


def _integer(value: int) -> Ints:
    return np.array([value], dtype=np.int32)
