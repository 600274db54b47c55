"""A multifrontal Cholesky factorisation (Duff and Reid 1983) that can stop short of some unknowns.

What is then left, the Schur complement, is all that the harmonics differ in. No sparse solver with wheels for every
platform hands it out, hence this one. The arithmetic is LAPACK's, all through SciPy: NumPy's copy of the library has
threads of its own, and the two slow each other down.
"""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from threadpoolctl import ThreadpoolController

from borelife_geometry.model import Floats, Ints

KEPT = np.iinfo(int).max  # the rank of unknowns that are not eliminated
_POOLS = ThreadpoolController()


class SolverError(RuntimeError):
    """The equations have no solution, or it was not reached."""


@dataclass(frozen=True, eq=False)
class _Front:
    pivots: slice
    boundary: Ints  # the later unknowns that the pivots touch
    diagonal: Floats  # L[pivots, pivots]
    below: Floats  # L[boundary, pivots]


@dataclass(frozen=True, eq=False)
class Factor:
    order: Ints  # the unknowns as they are eliminated, then the kept ones
    fronts: list[_Front]
    complement: Floats  # the stiffness of the kept unknowns when all others follow freely

    def forward(self, loads: Floats) -> Floats:
        """L⁻¹ f for [unknown, load], in the factor's order. It ends with the loads on the kept unknowns."""
        values = loads[self.order]
        with threads_for(0):
            for front in self.fronts:
                part = values[front.pivots] = blas.dtrsm(1, front.diagonal, values[front.pivots], lower=1)
                if len(front.boundary):
                    values[front.boundary] -= blas.dgemm(1, front.below, part)
        return values

    def backward(self, values: Floats) -> Floats:
        """The solution, from what `forward` gave with the kept unknowns' solution put at its end."""
        values = values.copy()
        with threads_for(0):
            for front in reversed(self.fronts):
                part = values[front.pivots]
                if len(front.boundary):
                    part = part - blas.dgemm(1, front.below, values[front.boundary], trans_a=1)
                values[front.pivots] = blas.dtrsm(1, front.diagonal, part, lower=1, trans_a=1)
        solution = np.empty_like(values)
        solution[self.order] = values
        return solution


def factorise(system: sparse.csr_array, ranks: Ints) -> Factor:
    """Unknowns of equal rank are eliminated together, as one dense front, and lower ranks first."""
    order = np.argsort(ranks, kind="stable")
    upper = sparse.triu(system[order][:, order], format="csr")
    eliminated = int(np.sum(ranks != KEPT))
    limits = [*np.unique(ranks[order[:eliminated]], return_index=True)[1].tolist(), eliminated]
    waiting: list[list[tuple[Ints, Floats]]] = [[] for _ in limits]  # the updates that each front has yet to take in
    fronts: list[_Front] = []
    for start, stop in pairwise(limits):
        unknowns, dense = _assemble(upper, start, stop, waiting[len(fronts)])
        size = stop - start
        boundary, below = unknowns[size:], dense[size:, :size]
        with threads_for(size * len(unknowns) ** 2):
            diagonal = dense_cholesky(dense[:size, :size])
            if len(boundary):
                below = blas.dtrsm(1, diagonal, below, side=1, lower=1, trans_a=1)
                update = blas.dsyrk(-1, below, beta=1, c=dense[size:, size:], lower=1)
        if len(boundary):
            waiting[int(np.searchsorted(limits, boundary[0], side="right")) - 1].append((boundary, update))
        fronts.append(_Front(slice(start, stop), boundary, diagonal, below))
    _, complement = _assemble(upper, eliminated, len(order), waiting[-1])
    for strip in strips(len(complement)):
        complement[strip, strip.start :] += np.tril(complement[strip.start :, strip], -1).T
    return Factor(order, fronts, complement.T)


def threads_for(operations: int) -> AbstractContextManager[object]:
    """One thread for a small job. On a busy machine, waking another for each of them costs ten times the work."""
    return _POOLS.limit(limits=1) if operations < 2e8 else nullcontext()


def strips(size: int) -> list[slice]:
    """Work on a large dense matrix in these stays in the cache, and can skip the empty triangle."""
    return [slice(start, start + 64) for start in range(0, size, 64)]


def dense_cholesky(matrix: Floats) -> Floats:
    """Of the lower triangle, which it may overwrite."""
    factor, failure = lapack.dpotrf(matrix, lower=1, overwrite_a=1, clean=0)
    if failure:
        raise SolverError("the stiffness matrix is singular: some of the part is free to move")
    return factor


def _assemble(
    upper: sparse.csr_array, start: int, stop: int, updates: list[tuple[Ints, Floats]]
) -> tuple[Ints, Floats]:
    """A front's unknowns and the lower triangle of its matrix. The updates are used up, which frees their memory."""
    entries = slice(upper.indptr[start], upper.indptr[stop])
    touched = upper.indices[entries]
    unknowns = np.unique(np.concatenate([np.arange(start, stop), touched, *(boundary for boundary, _ in updates)]))
    transposed = np.zeros((len(unknowns), len(unknowns)))  # so that LAPACK's columns are NumPy's rows
    rows = np.repeat(np.arange(stop - start), np.diff(upper.indptr[start : stop + 1]))
    transposed[rows, np.searchsorted(unknowns, touched)] = upper.data[entries]
    while updates:
        boundary, update = updates.pop()
        places = np.searchsorted(unknowns, boundary)
        for strip in strips(len(places)):
            flat = (places[strip, None] * len(unknowns) + places[strip.start :]).ravel()
            np.add.at(transposed.reshape(-1), flat, update.T[strip, strip.start :].ravel())
    return unknowns, transposed.T
