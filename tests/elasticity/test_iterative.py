"""Conjugate gradients against the factorisation in double precision, which is exact."""

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from borelife.elasticity import iterative
from borelife.elasticity.equilibrium import Body
from borelife.elasticity.gradients import MeanGradient, mean_gradient
from borelife.elasticity.separators import corner_ranks
from borelife.elasticity.stiffness import Elastic, stiffness_matrix
from borelife.mesh.bodies import body_mesh
from borelife_geometry.model import Mesh
from support import BRONZE, tube


def body_of(mesh, material=BRONZE):
    return Body(mesh, [(mesh, material)])


def loads_on(mesh):
    """Swelling, none at all, a tiny bending, and a random one."""
    points = mesh.points
    bending = np.broadcast_to([1e-40, 0, 0], points.shape)
    return np.array([points * [1, 1, 0], 0 * points, bending, np.random.default_rng(0).normal(size=points.shape)])


def solved(monkeypatch, most_direct, *problem):
    monkeypatch.setattr(iterative, "MOST_DIRECT_UNKNOWNS", most_direct)
    return iterative.equilibrium(*problem)


@pytest.mark.parametrize(
    ("shape", "material", "held"),
    [
        ((10, 16, 8, 3), BRONZE, np.zeros((0, 3))),
        ((10, 16, 8, 3), BRONZE, np.array([[0.6, 0, 0.8]])),
        ((10, 16, 8, 3), Elastic(3000, 0.495), np.eye(3)),
        ((20, 20.6, 12, 3), BRONZE, np.eye(3)),
        ((2, 4, 100, 2.4), BRONZE, np.eye(3)),
    ],
    ids=["free", "on a slant", "nearly incompressible", "thin", "slender"],
)
def test_each_load_reaches_the_tolerance(monkeypatch, shape, material, held):
    mesh = tube(*shape, None).mesh
    body = body_of(mesh, material)
    problem = body, [(mesh.points[:, 2] < 1e-9, held)], loads_on(mesh)
    for found, exact in zip(solved(monkeypatch, 0, *problem), solved(monkeypatch, np.inf, *problem), strict=True):
        error, whole = (
            each.ravel() @ (stiffness_matrix(body.pieces) @ each.ravel()) for each in (found - exact, exact)
        )
        assert error <= 1e-5**2 * whole


def test_two_threads_give_the_very_numbers_of_one(monkeypatch):
    mesh, found = tube(10, 16, 8, 3, None).mesh, []
    for threads in 1, 2:
        with threadpool_limits(threads):
            found.append(solved(monkeypatch, 0, body_of(mesh), [], loads_on(mesh)))
    assert np.array_equal(*found)


def test_the_stiffness_of_two_materials_is_the_sum_of_theirs():
    model = tube(10, 16, 8, 4, None, bond=13)
    pieces = [(body_mesh(model, 0), BRONZE), (body_mesh(model, 1), Elastic(3000, 0.45))]
    whole = stiffness_matrix(pieces)
    assert abs(whole - stiffness_matrix(pieces[:1]) - stiffness_matrix(pieces[1:])).max() < 1e-12 * abs(whole).max()


def test_the_separators_part_a_mesh_that_is_in_two_pieces():
    """They share no rank, and the last separator of a tube is a thin slice."""
    mesh = tube(10, 16, 40, 3, None).mesh
    twice = Mesh(np.vstack([mesh.points, mesh.points + 50]), np.vstack([mesh.cells, mesh.cells + len(mesh.points)]))
    first, second = np.split(corner_ranks(twice), 2)
    corners = np.unique(mesh.cells[:, :4])
    assert not set(first[corners]) & set(second[corners])
    assert np.sum(first[corners] == first[corners].max()) < 0.12 * len(corners)


def test_the_mean_gradient_of_a_linear_field_is_exact_in_curved_cells():
    mesh, slopes = tube(10, 16, 8, 4, None).mesh, np.arange(6.0).reshape(3, 2)
    nodes = np.array([5, 3, 5, len(mesh.points) - 1])
    assert np.allclose(MeanGradient(mesh, nodes) @ (mesh.points @ slopes), np.tile(slopes, (4, 1)))


def test_the_mean_gradient_equals_its_matrix():
    mesh = tube(10, 16, 8, 4, None).mesh
    nodes, values = np.arange(0, len(mesh.points), 3), np.random.default_rng(0).normal(size=(len(mesh.points), 6))
    assert np.allclose(MeanGradient(mesh, nodes) @ values, mean_gradient(mesh, nodes, is_reused=True) @ values)
