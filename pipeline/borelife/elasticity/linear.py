"""Solvers for sparse, symmetric, positive definite systems with several right-hand sides."""

from collections.abc import Callable

import numpy as np
from cvxopt import cholmod, matrix, spmatrix
from scipy import sparse

from borelife_geometry.model import Floats, Ints

Solve = Callable[[Floats], Floats]

TOLERANCE = 1e-8  # of the residual, relative to the load
_MOST_ITERATIONS = 1000
_SMOOTHER_DEGREE = 3


class SolverError(RuntimeError):
    """The equations have no solution, or it was not reached."""


def cholesky(system: sparse.csr_array, ranks: Ints) -> Solve:
    """Factor by CHOLMOD, as cvxopt ships it on every platform, taking the unknowns in the order of their ranks."""
    upper = sparse.triu(system, format="csr").tocoo()
    lower = spmatrix(upper.data, matrix(upper.col.astype(np.int64)), matrix(upper.row.astype(np.int64)), system.shape)
    factor = cholmod.symbolic(lower, p=matrix(np.argsort(ranks, kind="stable").astype(np.int64)))
    try:
        cholmod.numeric(lower, factor)
    except ArithmeticError as error:
        raise SolverError("the stiffness matrix is singular: some of the part is free to move") from error

    def solve(loads: Floats) -> Floats:
        solution = matrix(loads)
        cholmod.solve(factor, solution)
        return np.ascontiguousarray(solution)

    return solve


def conjugate_gradients(
    system: sparse.csr_array, prolongation: sparse.csr_array, coarse_ranks: Ints, loads: Floats
) -> Floats:
    """Iterate on all columns of `loads` together, preconditioned on two levels.

    `prolongation` spans the coarse level, which is solved directly; a Chebyshev smoother takes the rest. The number of
    iterations then does not grow with the mesh.
    """
    restriction = prolongation.T.tocsr()
    coarse, smooth = cholesky(restriction @ system @ prolongation, coarse_ranks), _chebyshev(system)

    def precondition(residual: Floats) -> Floats:
        step = smooth(residual)
        step += prolongation @ coarse(restriction @ (residual - system @ step))
        return step + smooth(residual - system @ step)

    solution = np.zeros_like(loads)
    goal = TOLERANCE * np.linalg.norm(loads, axis=0)
    active, residual = np.arange(loads.shape[1]), loads
    direction, previous = np.zeros_like(loads), np.ones(len(active))
    for _ in range(_MOST_ITERATIONS):
        going = ~(np.linalg.norm(residual, axis=0) <= goal[active])
        if not going.any():
            return solution
        active, previous = active[going], previous[going]
        residual, direction = residual.compress(going, axis=1), direction.compress(going, axis=1)
        step = precondition(residual)
        energy = np.einsum("ij,ij->j", residual, step)
        direction = step + energy / previous * direction
        force = system @ direction
        length = energy / np.einsum("ij,ij->j", direction, force)
        solution[:, active] += length * direction
        residual, previous = residual - length * force, energy
    raise SolverError(f"the solver did not converge in {_MOST_ITERATIONS} iterations")


def _chebyshev(system: sparse.csr_array) -> Solve:
    """A polynomial in D⁻¹ K that damps the upper part of its spectrum (Saad 2003, algorithm 12.1)."""
    inverse = 1 / system.diagonal()[:, None]
    vector = np.random.default_rng(0).standard_normal((len(inverse), 1))
    for _ in range(20):
        vector = inverse * (system @ (vector / np.linalg.norm(vector)))
    highest = 1.2 * float(np.linalg.norm(vector))  # the power method approaches it from below
    lowest = highest / 12
    centre, half_width = (highest + lowest) / 2, (highest - lowest) / 2

    def smooth(residual: Floats) -> Floats:
        rho = half_width / centre
        total = step = inverse * residual / centre
        for _ in range(_SMOOTHER_DEGREE - 1):
            residual = residual - system @ step
            rho, before = 1 / (2 * centre / half_width - rho), rho
            step = rho * before * step + 2 * rho / half_width * inverse * residual
            total = total + step
        return total

    return smooth
