"""A supernodal Cholesky factorisation Uᵀ U (Ng and Peyton 1993) that can stop short of some unknowns.

What is then left, the Schur complement, is all that the harmonics differ in. No sparse solver with wheels for every
platform hands it out, hence this one.
"""

from bisect import bisect
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse

from borelife.basics.threads import one_thread
from borelife.elasticity import dense
from borelife_geometry.model import Floats, Ints

KEPT = np.iinfo(int).max  # the rank of unknowns that are not eliminated
_WORTH_THREADS = 2e8  # operations
_WORTH_A_BLOCK = 1500  # entries that are scattered in the time that one slice takes
_STRIP = 256  # rows of an update at a time, which stay in the cache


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
    entries, panels = _panels(system, order, limits, precision)
    for is_large, run in groupby(panels[:-1], lambda panel: panel.rows.size * len(panel.unknowns) >= _WORTH_THREADS):
        with nullcontext() if is_large else one_thread():
            for panel in run:
                dense.cholesky(panel.diagonal)
                dense.divide(panel.diagonal, panel.beside, transposed=True)
                _update(panels, limits, panel)
    return Factor(order, entries, panels[:-1], dense.mirrored(panels[-1].rows))


def _panels(
    system: sparse.csr_array, order: Ints, limits: list[int], precision: DTypeLike
) -> tuple[Floats, list[_Panel]]:
    """The system's upper triangle in this order, with room for all that the elimination fills in.

    The panels are pieces of one array, for which the system hands out large pages of memory, and far faster.
    """
    ordered = system[order]
    touched = np.argsort(order).astype(np.int32)[ordered.indices]
    inherited: list[list[Ints]] = [[] for _ in limits]  # the boundaries of the panels whose first update each gets
    columns: list[Ints] = []
    for start, stop in pairwise(limits):
        is_in = np.zeros(len(order), dtype=bool)
        for among in (
            slice(start, stop),
            touched[ordered.indptr[start] : ordered.indptr[stop]],
            *inherited[len(columns)],
        ):
            is_in[among] = True
        columns.append(start + np.flatnonzero(is_in[start:]))
        if len(boundary := columns[-1][stop - start :]):
            inherited[bisect(limits, boundary[0]) - 1].append(boundary)

    ends = np.cumsum(np.diff(limits) * [len(unknowns) for unknowns in columns]).tolist()
    entries, places, panels = np.zeros(ends[-1], precision), np.zeros(len(order), dtype=int), []
    for (start, stop), unknowns, rows in zip(pairwise(limits), columns, np.split(entries, ends[:-1]), strict=True):
        given = slice(ordered.indptr[start], ordered.indptr[stop])
        places[unknowns] = np.arange(len(unknowns))
        firsts = np.repeat(len(unknowns) * np.arange(stop - start), np.diff(ordered.indptr[start : stop + 1]))
        is_ahead = touched[given] >= start
        rows[(firsts + places[touched[given]])[is_ahead]] = ordered.data[given][is_ahead]
        panels.append(_Panel(slice(start, stop), unknowns, rows.reshape(stop - start, len(unknowns))))
    return entries, panels


def _update(panels: list[_Panel], limits: list[int], done: _Panel) -> None:
    """Take Bᵀ B off the later panels, with B what lies beside a factored panel's diagonal."""
    boundary, beside, first = done.boundary, done.beside, 0
    while first < len(boundary):
        target = panels[bisect(limits, boundary[first]) - 1]
        last = min(int(boundary.searchsorted(target.pivots.stop)), first + _STRIP)
        update, places = beside[:, first:last].T @ beside[:, first:], target.unknowns.searchsorted(boundary[first:])
        _subtract(target.rows, places[: last - first], places, update)
        first = last


def _subtract(matrix: Floats, rows: Ints, columns: Ints, update: Floats) -> None:
    """Block by block where the places run on for long, else entry by entry."""
    breaks = np.flatnonzero(np.diff(columns) > 1) + 1
    if (breaks.searchsorted(len(rows)) + 1) * (len(breaks) + 1) * _WORTH_A_BLOCK > update.size:
        np.subtract.at(matrix.reshape(-1), (matrix.shape[1] * rows[:, None] + columns).ravel(), update.ravel())
        return
    starts = [0, *breaks.tolist()]
    runs = list(zip(starts, [*starts[1:], len(columns)], columns[starts].tolist(), strict=True))
    for k, (top, bottom, row) in enumerate(runs[: breaks.searchsorted(len(rows)) + 1]):
        given = update[top:bottom]
        own = matrix[row : row + len(given)]
        for left, right, column in runs[k:]:
            block = own[:, column : column + right - left]
            block -= given[:, left:right]
