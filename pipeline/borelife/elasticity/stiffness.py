"""Hooke's law and the stiffness matrix. Unknown 3 i + k is node i's displacement along axis k."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from skfem.quadrature import get_quadrature_tet

from borelife.case.case import Case
from borelife.case.material import needed
from borelife.case.part import facts_of
from borelife.elasticity import cell_kernels, kernels
from borelife.mesh.shapes import TETRAHEDRON, batches, inverse_and_determinant, shape_functions
from borelife_geometry.model import Floats, Mesh

_POINTS, _WEIGHTS = get_quadrature_tet(2)
_DERIVATIVES = np.ascontiguousarray(shape_functions(TETRAHEDRON, _POINTS.T)[1])  # [point, local axis, node]


@dataclass(frozen=True)
class Elastic:
    """An isotropic material; the modulus is in MPa."""

    youngs_modulus: float
    poisson: float

    @property
    def shear_modulus(self) -> float:
        return self.youngs_modulus / (2 * (1 + self.poisson))

    @property
    def lame_lambda(self) -> float:
        return 2 * self.shear_modulus * self.poisson / (1 - 2 * self.poisson)


def elastic_constants(case: Case) -> list[Elastic]:
    """Of the part's own material, and then of each insert."""
    return [
        Elastic(needed(material, "youngs_modulus", "the solve"), needed(material, "poisson", "the solve"))
        for material in (case.material, *dict(facts_of(case.part).inserts).values())
    ]


@dataclass(frozen=True, eq=False)
class Quadrature:
    """The four Gauss points of every cell."""

    volumes: Floats  # [cell, point]
    gradients: Floats  # [cell, point, node, xyz], of the shape functions


def quadrature(mesh: Mesh) -> Quadrature:
    inverses, volumes = _mapping(mesh.points[mesh.cells])
    return Quadrature(volumes, _DERIVATIVES.swapaxes(1, 2) @ inverses.swapaxes(2, 3))


def _mapping(nodes: Floats) -> tuple[Floats, Floats]:
    """The Jacobian's inverse and the volume at each Gauss point, for cells [cell, node, xyz]."""
    inverses, determinants = inverse_and_determinant((_DERIVATIVES.reshape(12, 10) @ nodes).reshape(-1, 4, 3, 3))
    return inverses, _WEIGHTS * np.abs(determinants)


def stiffness_matrix(pieces: Sequence[tuple[Mesh, Elastic]]) -> sparse.bsr_array:
    """K[ai, bj] = ∫ λ N_a,i N_b,j + μ N_a,j N_b,i + μ δ_ij N_a,k N_b,k dV, in a block for each pair of nodes.

    Each piece has one material's cells, among all the nodes. The scalar basis's gradients give this far faster than
    a form on the vector basis does.
    """
    points, cells = pieces[0][0].points, np.concatenate([mesh.cells for mesh, _ in pieces]).astype(np.int32)
    constants = [(material.lame_lambda, material.shear_modulus) for _, material in pieces]
    laws = np.repeat(constants, [len(mesh.cells) for mesh, _ in pieces], axis=0)
    order = np.argsort(cells[:, 0], kind="stable")  # neighbours together in memory
    cells, laws, starts = cells[order], laws[order], np.arange(0, cells.size + 1, 10, dtype=np.int32)
    nodes = sparse.csr_array((np.ones(cells.size, bool), cells.ravel(), starts), (len(cells), len(points)))
    pattern = (nodes.T.tocsr() @ nodes).T.tocsr()  # it is symmetric, and transposing sorts its columns
    matrix = sparse.bsr_array((np.zeros((pattern.nnz, 3, 3)), pattern.indices, pattern.indptr), (points.size,) * 2)
    mesh, work = cell_kernels.arrays_of(Mesh(points, cells)), (np.empty((4, 10, 3)), np.empty(4))
    cell_kernels.assemble(*mesh, _DERIVATIVES, _WEIGHTS, laws, np.argsort(cells), work, kernels.arrays_of(matrix))
    return matrix


def nodal_volumes(mesh: Mesh) -> Floats:
    """Each cell's volume, shared equally among its nodes."""
    volumes = [_mapping(mesh.points.take(mesh.cells[some], axis=0))[1].sum(axis=1) for some in batches(len(mesh.cells))]
    shares = np.repeat(np.concatenate(volumes) / 10, 10)
    return np.bincount(mesh.cells.ravel(), shares, len(mesh.points)).astype(float)
