import math

import numpy as np
import pytest
import skfem
from skfem.models.elasticity import lame_parameters, linear_elasticity

from borelife.cycle.tensors import as_matrices, first_principal, transformed
from borelife.elasticity import stiffness
from borelife.elasticity.loads import forces_below
from support import BRONZE, tube


def test_stiffness_is_scikit_fems_plain_form():
    mesh = tube(10, 16, 8, 4, sectors=3).mesh
    basis = skfem.Basis(
        skfem.MeshTet2(mesh.points.T, mesh.cells.T), skfem.ElementVector(skfem.ElementTetP2()), intorder=2
    )
    plain = linear_elasticity(*lame_parameters(105000, 0.34)).assemble(basis)
    theirs = np.empty(mesh.points.size, dtype=int)
    theirs[(3 * mesh.cells[:, :, None] + np.arange(3)).reshape(-1, 30)] = basis.element_dofs.T
    ours = stiffness.stiffness_matrix([(mesh, BRONZE)]).tocsr()
    assert abs(ours - plain[theirs][:, theirs]).max() < 1e-10 * abs(plain).max()


@pytest.mark.parametrize("level", [0.01, 1.234, 4, 7.9, math.inf])
def test_pressure_on_half_a_bore_pushes_with_its_projected_area(level):
    model = tube(10, 16, 8, 3, sectors=1)
    forces = forces_below(model.mesh, model.surfaces["bore"], level)
    height = min(level, 8)
    assert forces.sum(axis=0) == pytest.approx([20 * height, 0, 0], abs=5e-3 * height)
    assert forces[:, 0] @ model.mesh.points[:, 2] == pytest.approx(10 * height**2, rel=2e-3)


def test_first_principal_is_the_largest_eigenvalue():
    tensors = np.vstack(
        [np.random.default_rng(0).normal(size=(500, 6)), np.zeros(6), [2, 2, 2, 0, 0, 0], [1, 1, -3, 0, 0, 0]]
    )
    assert first_principal(tensors) == pytest.approx(np.linalg.eigvalsh(as_matrices(tensors))[:, -1], abs=1e-7)


def test_a_quarter_turn_swaps_the_components():
    quarter = np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
    assert transformed(np.array([1, 2, 3, 4, 5, 6]), quarter).tolist() == [2, 1, 3, -4, 6, -5]
