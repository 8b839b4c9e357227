"""LAPACK on part of a matrix, in place, while other threads run.

`scipy.linalg.lapack` would copy each part, and hold Python's lock meanwhile. So the same routines
are called through SciPy's public interface for compiled code, as Numba calls them.

Only a matrix's upper triangle is read or written. To Fortran that is the lower one.
"""

import ctypes
from functools import cache
from types import ModuleType
from typing import Any

import numpy as np
from scipy.linalg import cython_blas, cython_lapack

from beamhole.model.arrays import Floats
from beamhole.model.errors import SetupError

_BYTES = 8
_ONE, _MINUS_ONE = ctypes.byref(ctypes.c_double(1)), ctypes.byref(ctypes.c_double(-1))
_name_of = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(
    ("PyCapsule_GetName", ctypes.pythonapi)
)
_address_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def _routine(module: ModuleType, name: str) -> Any:
    """Cython exports each in a capsule, whose name is its signature."""
    capsule = module.__pyx_capi__[name]
    if b", int *" not in _name_of(capsule):
        raise SetupError(f"this SciPy's {name} does not take 32-bit sizes. Install it with pip.")
    return ctypes.CFUNCTYPE(None)(_address_in(capsule, _name_of(capsule)))


_dsyrk, _dtrsm = _routine(cython_blas, "dsyrk"), _routine(cython_blas, "dtrsm")
_dpotrf = _routine(cython_lapack, "dpotrf")


@cache
def _size(number: int) -> Any:
    return ctypes.byref(ctypes.c_int(number))


def eliminate_first(matrix: Floats, count: int) -> int | None:
    """Cholesky's method on the first `count` rows of a square matrix, where those are [A, B].

    They become [U, U⁻ᵀ B], with A = Uᵀ U, and the rest becomes what they leave. If a pivot is not
    positive, its row is returned. Then only A has changed, and has that pivot on its diagonal.
    """
    rows, start = len(matrix), matrix.ctypes.data
    is_square = matrix.shape == (rows, rows) and 0 <= count <= rows
    if not (is_square and matrix.dtype == np.float64 and matrix.flags.carray):
        raise ValueError("LAPACK needs a square matrix of floats, stored row by row.")
    if not count:
        return None
    own, rest, apart = _size(count), _size(rows - count), _size(rows)
    first, failed = ctypes.c_void_p(start), ctypes.c_int()
    _dpotrf(b"L", own, first, apart, ctypes.byref(failed))
    if failed.value:
        return failed.value - 1
    beside = ctypes.c_void_p(start + _BYTES * count)
    last = ctypes.c_void_p(start + _BYTES * count * (rows + 1))
    _dtrsm(b"R", b"L", b"T", b"N", rest, own, _ONE, first, apart, beside, apart)
    _dsyrk(b"L", b"N", rest, own, _MINUS_ONE, beside, apart, _ONE, last, apart)
    return None
