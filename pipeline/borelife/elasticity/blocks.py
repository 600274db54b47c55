"""A stiffness matrix in 3 × 3 blocks, as I + L + Lᵀ, of which only L is kept, for two threads to work on."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from borelife.basics.threads import Both
from borelife.elasticity import kernels
from borelife.elasticity.kernels import Arrays
from borelife_geometry.model import Floats, Ints


@dataclass(frozen=True, eq=False)
class Symmetric:
    """Its rows are two halves that do not touch each other, and then the seam. Vectors are [load, row, 3].

    The sums are made in the same order on one thread as on two, so the result does not depend on the machine's cores.
    """

    lower: Arrays
    halves: tuple[int, int]  # where each ends

    def times(self, moves: Floats, both: Both) -> Floats:
        forces, (middle, seam) = np.zeros_like(moves), self.halves
        both(
            lambda: kernels.multiply(self.lower, 0, middle, moves, forces),
            lambda: kernels.multiply(self.lower, middle, seam, moves, forces),
        )
        kernels.multiply(self.lower, seam, moves.shape[1], moves, forces)
        return forces

    def sweep_up(self, moves: Floats, forces: Floats, both: Both) -> None:
        """By Gauss and Seidel. `moves` start as zeros, and `forces` become the residual."""
        middle, seam = self.halves
        both(
            lambda: kernels.relax(self.lower, 0, middle, 1, moves, forces),
            lambda: kernels.relax(self.lower, middle, seam, 1, moves, forces),
        )
        kernels.relax(self.lower, seam, moves.shape[1], 1, moves, forces)

    def sweep_down(self, moves: Floats, forces: Floats, both: Both) -> None:
        """The other way, from any `moves`. It uses `forces` up."""
        middle, seam = self.halves
        kernels.relax(self.lower, moves.shape[1] - 1, seam - 1, -1, moves, forces)
        both(
            lambda: kernels.relax(self.lower, middle - 1, -1, -1, moves, forces),
            lambda: kernels.relax(self.lower, seam - 1, middle - 1, -1, moves, forces),
        )

    def in_single_precision(self) -> "Symmetric":
        starts, columns, blocks = self.lower
        return Symmetric((starts, columns, blocks.astype(np.float32)), self.halves)


def _marks(matrix: sparse.csr_array | sparse.bsr_array) -> sparse.csr_array:
    """True for each of its entries or blocks."""
    shape = len(matrix.indptr) - 1, matrix.shape[1] * (len(matrix.indptr) - 1) // matrix.shape[0]
    return sparse.csr_array((np.ones(len(matrix.indices), bool), matrix.indices, matrix.indptr), shape)


def halved(stiffness: sparse.bsr_array) -> tuple[Ints, Ints]:
    """Each node's place in an order that keeps neighbours close, and its piece: 0 or 1 for a half, 2 for the seam."""
    graph = _marks(stiffness)
    order = reverse_cuthill_mckee(graph, symmetric_mode=True)
    places = np.argsort(order)
    work = np.cumsum(np.diff(graph.indptr)[order])
    is_first = places < work.searchsorted(work[-1] / 2)
    return places, np.where(is_first, 0, np.where(graph @ is_first, 2, 1))


def in_threes(owners: Ints, *keys: Ints) -> tuple[sparse.csr_array, Ints]:
    """The map [unknown, 3 · row + axis] that gives each node's unknowns rows of their own, and each row's node.

    The nodes are sorted by their keys, the last one first. A row that a node does not fill is left partly empty.
    """
    order = np.lexsort((owners, *(key[owners] for key in keys)))
    firsts = np.flatnonzero(np.diff(owners[order], prepend=-1))
    counts = np.diff(firsts, append=len(order))
    rows = -(-counts // 3)
    places = np.empty(len(order), dtype=np.int32)
    places[order] = np.arange(len(order)) + np.repeat(3 * (np.cumsum(rows) - rows) - firsts, counts)
    starts = np.arange(len(order) + 1, dtype=np.int32)
    spread = sparse.csr_array((np.ones(len(order)), places, starts), (len(order), 3 * rows.sum()))
    return spread, np.repeat(owners[order[firsts]], rows)


def lower_product(stiffness: sparse.bsr_array, basis: sparse.bsr_array, with_diagonal: bool) -> Arrays:
    """The lower triangle of Bᵀ K B. A basis of several fields has the same K in each."""
    factors = kernels.arrays_of(basis.T), kernels.arrays_of(stiffness), kernels.arrays_of(basis)
    starts = np.zeros(basis.shape[1] // 3 + 1, dtype=np.uint32)
    kernels.count_product(*factors, int(with_diagonal), np.full(len(starts), -1), starts[1:])
    np.cumsum(starts, out=starts)
    product = starts, np.empty(starts[-1], dtype=np.uint32), np.zeros((starts[-1], 3, 3))
    kernels.fill_product(*factors, int(with_diagonal), np.full(len(starts), -1), product)
    return product
