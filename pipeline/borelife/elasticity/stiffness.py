"""Hooke's law and the stiffness matrix. Unknown 3 i + k is node i's displacement along axis k."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from skfem.quadrature import get_quadrature_tet

from borelife.case.case import Case
from borelife.case.material import needed
from borelife.case.part import facts_of
from borelife.mesh.shapes import TETRAHEDRON, batches, inverse_and_determinant, shape_functions
from borelife_geometry.model import Floats, Mesh

_POINTS, GAUSS_WEIGHTS = get_quadrature_tet(2)
GAUSS_DERIVATIVES = np.ascontiguousarray(shape_functions(TETRAHEDRON, _POINTS.T)[1])  # [point, local axis, node]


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
    return Quadrature(volumes, GAUSS_DERIVATIVES.swapaxes(1, 2) @ inverses.swapaxes(2, 3))


def _mapping(nodes: Floats) -> tuple[Floats, Floats]:
    """The Jacobian's inverse and the volume at each Gauss point, for cells [cell, node, xyz]."""
    inverses, determinants = inverse_and_determinant((GAUSS_DERIVATIVES.reshape(12, 10) @ nodes).reshape(-1, 4, 3, 3))
    return inverses, GAUSS_WEIGHTS * np.abs(determinants)


def _weighted_gradients(mesh: Mesh) -> Floats:
    """[cell, node, point, xyz], times the root of each point's volume, so that their products are the integrals."""
    weighted = np.empty((len(mesh.cells), 10, 4, 3))
    for some in batches(len(mesh.cells)):
        inverses, volumes = _mapping(mesh.points.take(mesh.cells[some], axis=0))
        inverses *= np.sqrt(volumes)[..., None, None]
        np.matmul(GAUSS_DERIVATIVES.swapaxes(1, 2), inverses.swapaxes(2, 3), out=weighted[some].swapaxes(1, 2))
    return weighted


def stiffness_matrix(mesh: Mesh, material: Elastic) -> sparse.bsr_array:
    """K[ai, bj] = ∫ λ N_a,i N_b,j + μ N_a,j N_b,i + μ δ_ij N_a,k N_b,k dV, in a block for each pair of nodes.

    Built from the scalar basis's gradients, which is ten times faster than a form on the vector basis.
    """
    mesh = Mesh(mesh.points, mesh.cells[np.argsort(mesh.cells[:, 0], kind="stable")])  # neighbours together in memory
    cells, size, weighted = len(mesh.cells), 3 * len(mesh.points), _weighted_gradients(mesh)
    places = mesh.cells.ravel().astype(np.int32), np.arange(0, 10 * cells + 1, 10, dtype=np.int32)
    gradients = sparse.bsr_array((weighted.reshape(-1, 4, 3), *places), shape=(4 * cells, size))
    matrix = gradients.T @ gradients  # so far ∫ N_a,i N_b,j dV
    same, trace = np.eye(9).reshape(9, 3, 3), np.outer(np.eye(3), np.eye(3)).reshape(9, 3, 3)
    law = material.lame_lambda * same + material.shear_modulus * (same.swapaxes(1, 2) + trace)
    blocks = matrix.data.reshape(-1, 9)
    for some in batches(len(blocks)):
        blocks[some] = blocks[some] @ law.reshape(9, 9)
    return matrix


def nodal_volumes(mesh: Mesh) -> Floats:
    """Each cell's volume, shared equally among its nodes."""
    volumes = [_mapping(mesh.points.take(mesh.cells[some], axis=0))[1].sum(axis=1) for some in batches(len(mesh.cells))]
    shares = np.repeat(np.concatenate(volumes) / 10, 10)
    return np.bincount(mesh.cells.ravel(), shares, len(mesh.points)).astype(float)
