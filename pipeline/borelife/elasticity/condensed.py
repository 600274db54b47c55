"""Solving many problems that differ only in how some nodes are tied together, for the price of one factorisation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from borelife.elasticity.cholesky import KEPT, Factor, dense_cholesky, factorise, strips
from borelife.elasticity.equilibrium import Body, Constraint, Freedom, admissible
from borelife_geometry.model import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Condensed:
    """One displacement field, with all but the interface's nodes eliminated."""

    basis: sparse.csr_array  # [3 · node + axis, unknown]
    factor: Factor

    @property
    def interface(self) -> sparse.csr_array:
        """The columns of the basis that are kept."""
        return self.basis[:, self.factor.order[-len(self.factor.complement) :]]


def condense(body: Body, constraints: list[Constraint], interface: Flags, ranks: Ints) -> Condensed:
    """`constraints` are those that all the problems share, and `ranks` the order in which to eliminate the nodes."""
    basis, owners = admissible(constraints, len(interface), fields=1)
    system = basis.T.tocsr() @ body.stiffness @ basis
    return Condensed(basis, factorise(system, np.where(interface, KEPT, ranks)[owners]))


def solve_condensed(fields: Sequence[Condensed], interface: Flags, freedom: Freedom, loads: Floats) -> Floats:
    """A dense solve on the interface, between a sweep inward and a sweep outward through each field."""
    on_interface = interface[freedom.owners]
    ties = [
        field.interface.T.tocsr() @ part[:, on_interface] for field, part in zip(fields, freedom.parts, strict=True)
    ]
    sweeps = [
        field.factor.forward(field.basis.T @ (part @ loads)) for field, part in zip(fields, freedom.parts, strict=True)
    ]
    system, load = np.zeros((on_interface.sum(),) * 2), np.zeros((on_interface.sum(), loads.shape[1]))
    for field, tie, sweep in zip(fields, ties, sweeps, strict=True):
        rows = tie.T.tocsr()
        for strip in strips(len(system)):  # the upper triangle of tieᵀ S tie
            system[strip, strip.start :] += (rows[strip.start :] @ (rows[strip] @ field.factor.complement).T).T
        load += rows @ sweep[-tie.shape[0] :]
    system[np.diag_indices_from(system)] += system.diagonal().mean() * freedom.anchors(on_interface)
    moves = linalg.cho_solve((dense_cholesky(system.T), True), load, check_finite=False)

    solution = np.zeros_like(loads)
    for field, part, tie, sweep in zip(fields, freedom.parts, ties, sweeps, strict=True):
        sweep[-tie.shape[0] :] = tie @ moves
        solution += part.T @ (field.basis @ field.factor.backward(sweep))
    return solution
