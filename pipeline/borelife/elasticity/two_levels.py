"""The system and its preconditioner: a sweep over the nodes, a direct solve on the cells' corners, and a sweep back.

The count of iterations then does not grow with the mesh. The preconditioner only steers, so single precision serves.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import sparse

from borelife.basics.threads import Both
from borelife.elasticity import kernels
from borelife.elasticity.blocks import Symmetric, halved, in_threes, lower_product
from borelife.elasticity.cholesky import factorise
from borelife.elasticity.dense import SolverError
from borelife.elasticity.equilibrium import Body, Freedom
from borelife.elasticity.kernels import Arrays
from borelife.elasticity.separators import corner_ranks
from borelife.elasticity.stiffness import stiffness_matrix
from borelife.mesh.shapes import inverse
from borelife_geometry.model import EDGES, Floats, Ints, Mesh

_AXES = np.arange(3)


@dataclass(frozen=True, eq=False)
class _Coarse:
    """Displacements that are linear along every edge."""

    spread: sparse.bsr_array  # [unknown of the fine level, own unknown]
    upper: sparse.csr_array  # half of its stiffness, which is enough as the unknowns are in the order of their ranks
    ranks: Ints


@dataclass(frozen=True, eq=False)
class TwoLevels:
    """Its vectors are [load, row, 3], in unknowns that are scaled so that each row's own stiffness is the identity."""

    scaling: sparse.csr_array  # [the problem's unknown, own unknown]
    system: Symmetric
    rough: Symmetric  # the same in single precision
    up: sparse.csr_array  # from the coarse level
    down: sparse.csr_array
    factor: tuple[Floats, Ints, Ints]
    both: Both

    def forces(self, moves: Floats) -> Floats:
        return self.system.times(moves, self.both)

    def guess(self, forces: Floats) -> Floats:
        """The moves under these forces, roughly."""
        moves, left = np.zeros(forces.shape, np.float32), forces.astype(np.float32)
        self.rough.sweep_up(moves, left, self.both)
        if half := len(moves) // 2:
            self.both(*(partial(self._correct, moves[own], left[own]) for own in (slice(half), slice(half, None))))
        else:
            self._correct(moves, left)
        left[:] = forces
        self.rough.sweep_down(moves, left, self.both)
        return moves

    def _correct(self, moves: Floats, residuals: Floats) -> None:
        coarse = np.array([self.down @ each.ravel() for each in residuals])
        kernels.substitute(*self.factor, np.empty_like(coarse), coarse)
        for own, each in zip(moves, coarse, strict=True):
            own += (self.up @ each).reshape(-1, 3)


def two_levels(body: Body, freedom: Freedom, both: Both) -> TwoLevels:
    stiffness, ranks = both(partial(stiffness_matrix, body.pieces), partial(corner_ranks, body.mesh))
    places, pieces = halved(stiffness)
    spread, nodes = in_threes(freedom.owners, places, pieces)
    basis, (middle, seam) = (freedom.basis @ spread).tobsr((3, 3)), pieces[nodes].searchsorted([1, 2]).tolist()
    coarse, (roots, scales, lower) = both(
        partial(_coarse, body.mesh, stiffness, freedom, basis, ranks), partial(_fine, stiffness, basis, nodes)
    )
    del stiffness  # a third of all the memory

    def rest() -> tuple[sparse.csr_array, Symmetric, Symmetric, sparse.csr_array, sparse.csr_array]:
        system, up = Symmetric(lower, (middle, seam)), (_along_diagonal(roots) @ coarse.spread).tocsr()
        up.eliminate_zeros()
        up.data = up.data.astype(np.float32)
        return spread @ scales.tocsr(), system, system.in_single_precision(), up, up.T.tocsr()

    factor, (scaling, system, rough, up, down) = both(partial(_factorised, coarse), rest)
    return TwoLevels(scaling, system, rough, up, down, factor, both)


def _fine(stiffness: sparse.bsr_array, basis: sparse.bsr_array, nodes: Ints) -> tuple[Floats, sparse.bsr_array, Arrays]:
    """The roots of the rows' own stiffness, their inverse, and the system that it scales."""
    roots = np.linalg.cholesky(_own_stiffness(stiffness, basis, nodes)).swapaxes(1, 2)
    scales = _along_diagonal(inverse(roots))
    return roots, scales, lower_product(stiffness, basis @ scales, with_diagonal=False)


def _own_stiffness(stiffness: sparse.bsr_array, basis: sparse.bsr_array, nodes: Ints) -> Floats:
    """The diagonal blocks of Bᵀ K B, whose rows belong to these nodes. An empty place in one gets 1."""
    rows = np.repeat(np.arange(len(stiffness.indptr) - 1, dtype=np.int32), np.diff(stiffness.indptr))
    on_diagonal, at_nodes = np.flatnonzero(stiffness.indices == rows), np.zeros((len(stiffness.indptr) - 1, 3, 3))
    at_nodes[rows[on_diagonal]] = stiffness.data[on_diagonal]
    by_row = basis.T
    shares = by_row.data @ at_nodes[np.repeat(nodes, np.diff(by_row.indptr))] @ by_row.data.swapaxes(1, 2)
    blocks = np.add.reduceat(shares, by_row.indptr[:-1]) if len(shares) > len(nodes) else shares
    blocks[:, _AXES, _AXES] += blocks[:, _AXES, _AXES] == 0
    return blocks


def _along_diagonal(blocks: Floats) -> sparse.bsr_array:
    places = np.arange(len(blocks) + 1, dtype=np.int32)
    return sparse.bsr_array((np.ascontiguousarray(blocks), places[:-1], places), shape=(3 * len(blocks),) * 2)


def _coarse(mesh: Mesh, stiffness: sparse.bsr_array, freedom: Freedom, basis: sparse.bsr_array, ranks: Ints) -> _Coarse:
    """Springs hold its free motions. The fine level needs none, since its loads are balanced."""
    is_corner = np.isin(freedom.owners, mesh.cells[:, :4])
    grouped, nodes = in_threes(freedom.owners[is_corner], ranks)
    on_corners = (freedom.basis[:, is_corner] @ grouped).tobsr((3, 3))
    spread = basis.T @ (_from_corners(mesh, freedom.fields) @ on_corners)

    starts, columns, blocks = lower_product(stiffness, basis @ spread, with_diagonal=True)
    lower = sparse.bsr_array((blocks, columns.view(np.int32), starts.view(np.int32)), shape=(3 * len(nodes),) * 2)
    diagonal = lower.diagonal()
    springs = diagonal.mean() * ((diagonal == 0) + grouped.T @ freedom.anchors(is_corner).astype(float))
    return _Coarse(spread, lower.T.tocsr() + sparse.diags_array(springs), np.repeat(ranks[nodes], 3))


def _factorised(coarse: _Coarse) -> tuple[Floats, Ints, Ints]:
    """As `kernels.substitute` takes it."""
    try:
        factor = factorise(coarse.upper, coarse.ranks, np.float32)
    except SolverError:  # a slender part bends so easily that its stiffness is lost in the rounding
        factor = factorise(coarse.upper, coarse.ranks)
    unknowns = np.concatenate([panel.unknowns for panel in factor.panels]).astype(np.uint32)
    shapes = np.array([panel.rows.shape for panel in factor.panels])
    return factor.entries.astype(np.float32, copy=False), unknowns, shapes


def _from_corners(mesh: Mesh, fields: int) -> sparse.bsr_array:
    """For each field, every node's displacement from the corners' alone."""
    ends = np.tile(np.arange(len(mesh.points), dtype=np.int32)[:, None], 2)
    ends[mesh.cells[:, 4:]] = mesh.cells[:, EDGES]
    ends = np.concatenate([ends + field * len(ends) for field in range(fields)])
    halves, starts = np.tile(np.eye(3) / 2, (ends.size, 1, 1)), np.arange(0, ends.size + 1, 2, dtype=np.int32)
    return sparse.bsr_array((halves, ends.ravel(), starts), shape=(3 * len(ends),) * 2)
