"""A supernodal Cholesky factorisation Uᵀ U (Ng and Peyton 1993) that can stop short of some unknowns.

What is then left, the Schur complement, is all that the harmonics differ in. No sparse solver with wheels for every
platform hands it out, hence this one.
"""

from contextlib import nullcontext
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse

from borelife.basics.threads import one_thread
from borelife.elasticity import dense
from borelife.elasticity.kernels import Arrays
from borelife.elasticity.panel_kernels import Layout, fill, find_columns, subtract
from borelife_geometry.model import Floats, Ints

KEPT = np.iinfo(int).max  # the rank of unknowns that are not eliminated
_WORTH_THREADS = 2e8  # operations
_STRIP = 512  # rows of an update at a time, which stay in the cache


@dataclass(frozen=True, eq=False)
class _Panel:
    """The rows of some pivots, which start as the system's and end as those of U."""

    pivots: slice
    unknowns: Ints  # of its columns: the pivots, then the later unknowns that they touch
    rows: Floats

    @property
    def boundary(self) -> Ints:
        return self.unknowns[len(self.rows) :]

    @property
    def diagonal(self) -> Floats:
        return self.rows[:, : len(self.rows)]

    @property
    def beside(self) -> Floats:
        return self.rows[:, len(self.rows) :]


@dataclass(frozen=True, eq=False)
class Factor:
    order: Ints  # the unknowns as they are eliminated, then the kept ones
    entries: Floats  # the panels' rows, end to end
    panels: list[_Panel]
    complement: Floats  # the stiffness of the kept unknowns when all others follow freely

    def forward(self, loads: Floats) -> Floats:
        """U⁻ᵀ f for [unknown, load], in the factor's order. It ends with the loads on the kept unknowns."""
        values = np.ascontiguousarray(loads.take(self.order, axis=0), self.entries.dtype)
        with one_thread():
            for panel in self.panels:
                dense.divide(panel.diagonal, values[panel.pivots], transposed=True)
                values[panel.boundary] = values.take(panel.boundary, axis=0) - panel.beside.T @ values[panel.pivots]
        return values

    def backward(self, values: Floats) -> Floats:
        """The solution, from what `forward` gave with the kept unknowns' solution put at its end. That is used up."""
        with one_thread():
            for panel in reversed(self.panels):
                values[panel.pivots] -= panel.beside @ values.take(panel.boundary, axis=0)
                dense.divide(panel.diagonal, values[panel.pivots], transposed=False)
        return values.take(np.argsort(self.order), axis=0)


def factorise(system: sparse.csr_array, ranks: Ints, precision: DTypeLike = np.float64) -> Factor:
    """Unknowns of equal rank are eliminated together, as one dense panel, and lower ranks first.

    Only the triangle of `system` that is the upper one in that order is read.
    """
    order = np.argsort(ranks, kind="stable")
    eliminated = int(np.sum(ranks != KEPT))
    limits = [*np.unique(ranks[order[:eliminated]], return_index=True)[1].tolist(), eliminated, len(order)]
    rows, numbers = (system.indptr, system.indices, system.data), np.argsort(order).astype(np.uint32)
    layout = _layout(rows, order, numbers, limits)
    _, firsts, offsets, unknowns = layout
    # The panels are pieces of one array, for which the system hands out large pages of memory, and far faster.
    entries, places = np.zeros(offsets[-1], precision), np.empty(len(order), np.uint32)
    fill(rows, order, numbers, layout, places, entries)
    *panels, kept = (
        _Panel(slice(start, stop), columns, own.reshape(stop - start, len(columns)))
        for (start, stop), columns, own in zip(
            pairwise(limits), np.split(unknowns, firsts[1:-1]), np.split(entries, offsets[1:-1]), strict=True
        )
    )
    room = np.empty(_STRIP * np.diff(firsts).max(), precision)
    for is_large, run in groupby(panels, lambda panel: panel.rows.size * len(panel.unknowns) >= _WORTH_THREADS):
        with nullcontext() if is_large else one_thread():
            for panel in run:
                dense.cholesky(panel.diagonal)
                dense.divide(panel.diagonal, panel.beside, transposed=True)
                for first in range(0, len(panel.boundary), _STRIP):
                    update = dense.top_of_square(panel.beside[:, first:], _STRIP, room)
                    subtract(update, panel.boundary[first:], layout, places, entries)
    return Factor(order, entries, panels, dense.mirrored(kept.rows))


def _layout(system: Arrays, order: Ints, numbers: Ints, limits: list[int]) -> Layout:
    """With room for all that the elimination fills in."""
    pivots, room = np.array(limits), 16 * len(order)
    while True:
        firsts, offsets, unknowns = np.zeros_like(pivots), np.zeros_like(pivots), np.empty(room, int)
        if find_columns(system, order, numbers, (pivots, firsts, offsets, unknowns), np.full((3, len(order) + 1), -1)):
            return pivots, firsts, offsets, unknowns[: firsts[-1]]
        room *= 4
