"""Solving many problems that differ only in how some nodes are tied together, for the price of one factorisation."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse

from borelife.basics.threads import side_by_side, two_threads
from borelife.elasticity import dense
from borelife.elasticity.cholesky import KEPT, Factor, factorise
from borelife.elasticity.equilibrium import Body, Constraint, Problem, admissible
from borelife.elasticity.panel_kernels import add_tied
from borelife.elasticity.separators import node_ranks
from borelife.elasticity.stiffness import stiffness_matrix
from borelife_geometry.model import Flags, Floats, Ints, Mesh

_LEAST_SINGLE_UNKNOWNS = 15_000  # with fewer, single precision saves too little
_TOLERANCE = 1e-4  # of the energy, and so of the stress. A usual block has a fifth of it


@dataclass(frozen=True, eq=False)
class _Condensed:
    """One displacement field and its loads, with all but the interface's nodes eliminated."""

    basis: sparse.csr_array  # [3 · node + axis, unknown]
    factor: Factor
    sweep: Floats  # [unknown, problem, load], from the factor's `forward`

    @property
    def kept(self) -> slice:
        return slice(len(self.sweep) - len(self.factor.complement), None)


def solve_condensed(
    body: Body, shared: Sequence[list[Constraint]], interface: Flags, problems: Sequence[Problem]
) -> list[Floats]:
    """Each problem's solution: a dense solve on the interface, between a sweep inward and a sweep outward.

    `shared` holds, for each field, the constraints that all the problems have. The others bind the interface alone.
    """
    with two_threads() as both:
        ranks, stiffness = both(lambda: node_ranks(body.mesh), lambda: stiffness_matrix(body.pieces))
    ranks = np.where(interface, KEPT, ranks)
    places = _places(body.mesh, ranks)
    attempt = partial(_solve, _ahead(stiffness, ranks), shared, ranks, places, problems)
    if body.mesh.points.size >= _LEAST_SINGLE_UNKNOWNS:
        with suppress(dense.SolverError):
            if _energy_error(stiffness, problems, solutions := attempt(np.float32)) <= _TOLERANCE:
                return solutions
    return attempt(np.float64)


def _places(mesh: Mesh, ranks: Ints) -> Ints:
    """To sort a panel's nodes by: the first panel that touches each. An update then falls on long runs of them."""
    firsts = np.full(len(ranks), KEPT)
    np.minimum.at(firsts, mesh.cells.ravel(), ranks[mesh.cells].min(axis=1).repeat(10))
    return firsts * len(ranks) + np.arange(len(ranks))


def _ahead(stiffness: sparse.bsr_array, ranks: Ints) -> sparse.csr_array:
    """Without the blocks that join a node to one of lower rank, which a factorisation does not read."""
    kept = np.flatnonzero(ranks[stiffness.indices] >= np.repeat(ranks, np.diff(stiffness.indptr)))
    blocks = (
        stiffness.data.take(kept, axis=0),
        stiffness.indices[kept],
        kept.searchsorted(stiffness.indptr).astype(np.int32),
    )
    return sparse.bsr_array(blocks, shape=stiffness.shape).tocsr()


def _energy_error(stiffness: sparse.bsr_array, problems: Sequence[Problem], solutions: Sequence[Floats]) -> float:
    """By what share the loads' work differs from twice the strain energy, for one mix of each problem's loads."""
    moves, works = [], []
    for problem, solution in zip(problems, solutions, strict=True):
        mix = np.random.default_rng(0).uniform(0.5, 1.5, solution.shape[1])
        moves += [part @ (solution @ mix) for part in problem.freedom.parts]
        works.append((solution @ mix) @ (problem.loads @ mix))
    columns = np.column_stack(moves)
    energies = np.sum(columns * (stiffness @ columns), axis=0).reshape(len(problems), -1).sum(axis=1)
    return float(np.abs(energies - works).sum() / (sum(works) or 1))


def _solve(
    stiffness: sparse.csr_array,
    shared: Sequence[list[Constraint]],
    ranks: Ints,
    places: Ints,
    problems: Sequence[Problem],
    precision: DTypeLike,
) -> list[Floats]:
    def inward(number: int) -> _Condensed:
        basis, owners = admissible(shared[number], len(ranks), fields=1)
        order = np.argsort(places[owners], kind="stable")
        onto, owners = basis.T.tocsr()[order], owners[order]
        basis = onto.T.tocsr()
        factor = factorise(onto @ stiffness @ basis, ranks[owners], precision)
        loads = [(onto @ problem.freedom.parts[number]) @ problem.loads for problem in problems]
        sweep = factor.forward(np.concatenate(loads, axis=1, dtype=precision))
        return _Condensed(basis, factor, sweep.reshape(len(sweep), len(problems), -1))

    def outward(number: int, field: _Condensed) -> list[Floats]:
        field.sweep[field.kept] = np.stack([each[number] for each in moves], axis=1)
        values = field.factor.backward(field.sweep.reshape(len(field.sweep), -1))
        pieces = zip(problems, np.split(values, len(problems), axis=1), strict=True)
        return [(problem.freedom.parts[number].T @ field.basis) @ piece for problem, piece in pieces]

    fields = side_by_side(inward, range(len(shared)))
    moves = side_by_side(partial(_on_interface, fields, ranks == KEPT), range(len(problems)), problems)
    return [reduce(np.add, shares) for shares in zip(*side_by_side(outward, range(len(fields)), fields), strict=True)]


def _on_interface(fields: Sequence[_Condensed], interface: Flags, number: int, problem: Problem) -> list[Floats]:
    """For each field, how its kept unknowns move."""
    on_interface, precision = interface[problem.freedom.owners], fields[0].sweep.dtype
    ties = [
        (field.basis[:, field.factor.order[field.kept]].T.tocsr() @ part[:, on_interface]).astype(precision)
        for field, part in zip(fields, problem.freedom.parts, strict=True)
    ]
    size = on_interface.sum()
    system, moves = np.zeros((size, size), precision), np.zeros((size, problem.loads.shape[1]), precision)
    for field, tie in zip(fields, ties, strict=True):
        rows = tie.T.tocsr()
        add_tied(
            system, field.factor.complement, (rows.indptr, rows.indices, rows.data), np.empty(tie.shape[0], precision)
        )
        moves += rows @ field.sweep[field.kept, number]
    if problem.freedom.rigid.size:  # held by springs all over, so that what rounding leaves unbalanced strains no point
        motions = np.linalg.qr(problem.freedom.rigid[on_interface])[0].astype(precision)
        springs = system.diagonal().mean() / size * motions
        for strip in dense.strips(size):
            system[strip, strip.start :] += springs[strip] @ motions[strip.start :].T
    dense.cholesky(system)
    dense.divide(system, moves, transposed=True)
    dense.divide(system, moves, transposed=False)
    return [tie @ moves for tie in ties]
