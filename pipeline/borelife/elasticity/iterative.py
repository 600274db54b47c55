"""Conjugate gradients, whose time and memory grow little faster than the mesh."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from borelife.basics.threads import two_threads
from borelife.elasticity.cholesky import factorise
from borelife.elasticity.dense import SolverError
from borelife.elasticity.equilibrium import Body, Constraint, Problem, pose
from borelife.elasticity.separators import node_ranks
from borelife.elasticity.stiffness import stiffness_matrix
from borelife_geometry.model import Floats

Operator = Callable[[Floats], Floats]  # on vectors [load, row, 3]

# Of the error in the energy norm. The stress is then within a few 1e-5 of its peak, a hundredth of a fine mesh's error.
_TOLERANCE = 2e-6
_MOST_ITERATIONS = 2000
MOST_DIRECT_UNKNOWNS = 15_000  # so few are factorised about as soon, and exactly


def equilibrium(body: Body, constraints: list[Constraint], forces: Floats) -> Floats:
    """The displacements of one field under forces, both as [load, node, xyz]."""
    problem = pose(body, constraints, forces[:, None])
    route = _solve_directly if len(problem.loads) <= MOST_DIRECT_UNKNOWNS else solve_iteratively
    return problem.displacements(route(body, problem))[:, 0]


def _solve_directly(body: Body, problem: Problem) -> Floats:
    freedom = problem.freedom
    system = freedom.basis.T.tocsr() @ stiffness_matrix(body.pieces).tocsr() @ freedom.basis
    system += sparse.diags_array(system.diagonal().mean() * freedom.anchors(np.ones(len(freedom.owners), dtype=bool)))
    factor = factorise(system, node_ranks(body.mesh)[freedom.owners])
    return factor.backward(factor.forward(problem.loads))


def solve_iteratively(body: Body, problem: Problem) -> Floats:
    """[unknown, load]. All the loads share each pass over the matrix."""
    from borelife.elasticity.two_levels import two_levels

    with two_threads() as both:
        levels = two_levels(body, problem.freedom, both)
        loads = np.ascontiguousarray((levels.scaling.T @ problem.loads).T).reshape(problem.loads.shape[1], -1, 3)
        solution = _conjugate_gradients(levels.forces, levels.guess, loads)
    return levels.scaling @ solution.reshape(len(solution), -1).T


def _conjugate_gradients(system: Operator, precondition: Operator, loads: Floats) -> Floats:
    """A step gains as much energy as it takes off the error's (Hestenes and Stiefel 1952).

    So the gains of the last tenth of the steps measure the error that was left before them, however slowly it falls.
    """
    sizes = np.abs(loads).max(axis=(1, 2))
    solution, active = np.zeros_like(loads), np.flatnonzero(sizes)
    residual = loads[active] / sizes[active, None, None]  # which keeps it within the range of single precision
    moves, direction, previous = np.zeros_like(residual), np.zeros_like(residual), np.ones(len(active))
    gains = np.zeros((_MOST_ITERATIONS, len(loads)))
    for count in range(_MOST_ITERATIONS):
        if not len(active):
            return solution
        step = precondition(residual)
        energy = np.einsum("lij,lij->l", residual, step)
        direction *= (energy / previous)[:, None, None]
        direction += step
        force = system(direction)
        length, previous = energy / np.einsum("lij,lij->l", direction, force), energy
        moves += length[:, None, None] * direction
        residual -= length[:, None, None] * force

        gains[count, active] = length * energy
        so_far = gains[: count + 1, active]
        is_done = np.abs(so_far[count - count // 10 :]).sum(axis=0) <= _TOLERANCE**2 * so_far.sum(axis=0)
        if is_done.any():
            solution[active[is_done]] = sizes[active[is_done], None, None] * moves[is_done]
            active, moves, direction, residual, previous = (
                each[~is_done] for each in (active, moves, direction, residual, previous)
            )
    raise SolverError(f"the solver did not converge in {_MOST_ITERATIONS} iterations")
