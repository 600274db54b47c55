"""LAPACK on pieces of row-major matrices, in place. A symmetric or triangular matrix is its upper triangle.

These are SciPy's routines, by the pointers that it publishes for Cython. Its Python wrappers copy a piece of a matrix
and hold the interpreter's lock, so that two factorisations could not run side by side.
"""

import ctypes
from functools import cache, lru_cache
from typing import Any

import numpy as np
from scipy.linalg import cython_blas, cython_lapack

from borelife_geometry.model import Floats

_PRECISIONS: dict[int, tuple[str, Any]] = {4: ("s", ctypes.c_float), 8: ("d", ctypes.c_double)}  # by a number's bytes


class SolverError(RuntimeError):
    """The equations have no solution, or it was not reached."""


def cholesky(matrix: Floats) -> None:
    """A becomes U, with Uᵀ U = A."""
    failure = ctypes.c_int64()
    _call("potrf", b"L", len(matrix), matrix, ctypes.byref(failure))
    if failure.value:
        raise SolverError("the stiffness matrix is singular: some of the part is free to move")


def divide(factor: Floats, values: Floats, transposed: bool) -> None:
    """B becomes U⁻ᵀ B, or U⁻¹ B."""
    if values.shape[1] == 1:  # the routine for many would first copy U
        _call("trsv", b"L", b"N" if transposed else b"T", b"N", len(factor), factor, values)
        return
    _call("trsm", b"R", b"L", b"T" if transposed else b"N", b"N", *values.shape[::-1], 1.0, factor, values)


def top_of_square(matrix: Floats, rows: int, room: Floats) -> Floats:
    """So many first rows of the upper triangle of Bᵀ B, in the start of `room`."""
    (depth, width), rows = matrix.shape, min(rows, matrix.shape[1])
    top = room[: rows * width].reshape(rows, width)
    _call("syrk", b"L", b"N", rows, depth, 1.0, matrix, 0.0, top)
    _call("gemm", b"N", b"T", width - rows, rows, depth, 1.0, matrix[:, rows:], matrix, 0.0, top[:, rows:])
    return top


def mirrored(matrix: Floats) -> Floats:
    """With the upper triangle copied over the lower."""
    for strip in strips(len(matrix)):
        square = np.triu(matrix[strip, strip])
        matrix[strip.start :, strip] = matrix[strip, strip.start :].T
        matrix[strip, strip] = square + np.triu(square, 1).T
    return matrix


def strips(size: int) -> list[slice]:
    """Work on a large matrix in these stays in the cache, and can skip the empty triangle."""
    return [slice(start, start + 128) for start in range(0, size, 128)]


def _call(name: str, *arguments: Any) -> None:
    """Fortran takes everything by reference, and a matrix as its start and its stride. It sees ours transposed."""
    kind = next(argument.dtype for argument in arguments if isinstance(argument, np.ndarray))
    prefix, number = _PRECISIONS[kind.itemsize]
    references: list[Any] = []
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            if not argument.size:
                return
            assert argument.dtype == kind and (argument.shape[1] == 1 or argument.strides[1] == kind.itemsize)
            stride = max(argument.strides[0] // kind.itemsize, argument.shape[1])
            references += [ctypes.c_void_p(argument.ctypes.data), _reference(stride)]
        elif isinstance(argument, int):
            references.append(_reference(argument))
        else:
            references.append(ctypes.byref(number(argument)) if isinstance(argument, float) else argument)
    _routine(prefix + name)(*references)


@lru_cache(maxsize=4096)
def _reference(number: int) -> Any:
    """Little-endian, so it serves as 32 bits too."""
    return ctypes.byref(ctypes.c_int64(number))


@cache
def _routine(name: str) -> Any:
    capsule = (cython_blas.__pyx_capi__ | cython_lapack.__pyx_capi__)[name]
    label = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
    pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
        ("PyCapsule_GetPointer", ctypes.pythonapi)
    )
    return ctypes.CFUNCTYPE(None)(pointer(capsule, label(capsule)))
