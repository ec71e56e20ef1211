"""scipy's BLAS and LAPACK, called through their C addresses.

Its Python wrappers hold the interpreter's lock, so threads would take turns, and they copy any
block that is part of a larger array. LAPACK's lower triangle is the upper one of an array here.
"""

import ctypes
from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache
from types import ModuleType

import numpy as np
from scipy.linalg import cython_blas, cython_lapack
from threadpoolctl import ThreadpoolController

from fea.arrays import Bools, Floats


def _routine(module: ModuleType, name: str, arguments: int) -> Callable[..., None]:
    capsule, api = module.__pyx_capi__[name], ctypes.pythonapi
    label = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", api))
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", api)
    )
    address = pointer(capsule, label(capsule))
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(address)


_POTRF = _routine(cython_lapack, "dpotrf", 5)
_TRTRI = _routine(cython_lapack, "dtrtri", 6)
_TRMM = _routine(cython_blas, "dtrmm", 11)
_SYRK = _routine(cython_blas, "dsyrk", 10)
_ZERO, _ONE, _MINUS_ONE = (ctypes.byref(ctypes.c_double(value)) for value in (0, 1, -1))


def eliminate(panel: Floats, update: Floats) -> None:
    """With A = Rᵀ R, turns the (p, p + b) rows [A, B] into [R⁻¹, S = R⁻ᵀ B], and sets the (b, b)
    `update` to −Sᵀ S. Both must be contiguous."""
    pivots, width = panel.shape
    if not pivots:
        update[:] = 0
        return
    p, b, row = (ctypes.byref(ctypes.c_int(n)) for n in (pivots, width - pivots, width))
    square, failed = panel.ctypes.data, ctypes.c_int()
    _POTRF(b"L", p, square, row, ctypes.byref(failed))
    if failed.value:
        raise np.linalg.LinAlgError
    _TRTRI(b"L", b"N", p, square, row, ctypes.byref(failed))
    if width > pivots:
        rest = square + pivots * panel.itemsize
        _TRMM(b"R", b"L", b"T", b"N", b, p, _ONE, square, row, rest, row)
        _SYRK(b"L", b"N", b, p, _MINUS_ONE, rest, row, _ZERO, update.ctypes.data, b)
    np.copyto(
        panel[:, :pivots], 0, where=_below_diagonal(1 << pivots.bit_length())[:pivots, :pivots]
    )


@cache
def _below_diagonal(size: int) -> Bools:
    return np.tri(size, k=-1, dtype=bool)


def on_one_thread() -> AbstractContextManager[object]:
    """For callers that have threads of their own."""
    limit: AbstractContextManager[object] = _openblas().limit(limits=1)
    return limit


@cache
def _openblas() -> ThreadpoolController:
    return ThreadpoolController().select(internal_api="openblas")
