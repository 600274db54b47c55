"""The half sector against the whole part, and the direct solver against the iterative one."""

import numpy as np
import pytest

from borelife.elasticity import harmonics, iterative
from borelife.elasticity.solve import solve
from support import BRONZE, model_of, small_block, tube


def assert_same(one, other):
    assert np.abs(one.displacement - other.displacement).max() < 1e-6 * np.abs(other.displacement).max()
    assert np.abs(one.stress - other.stress).max() < 1e-5 * np.abs(other.stress).max()


@pytest.mark.parametrize(
    "case",
    [small_block(3), small_block(4), small_block(4, part__cylinders=5, load__lengths=[18, 0, 7, 26, 0])],
    ids=["odd, solid axis", "even", "fixed pattern"],
)
def test_symmetry_is_exact(case):
    model = model_of(case)
    assert_same(solve(model, BRONZE), solve(model, BRONZE, use_symmetry=False))


def test_large_harmonics_are_solved_iteratively_to_the_same_answer(monkeypatch):
    model = model_of(small_block(3))
    direct = solve(model, BRONZE)
    monkeypatch.setattr(harmonics, "_MOST_DIRECT_UNKNOWNS", 0)
    assert_same(solve(model, BRONZE), direct)


@pytest.mark.parametrize("size", [3, 1.4])
def test_iterations_do_not_grow_with_the_mesh(monkeypatch, size):
    monkeypatch.setattr(iterative, "MOST_DIRECT_UNKNOWNS", 0)
    monkeypatch.setattr(iterative, "_MOST_ITERATIONS", 22)
    assert solve(tube(12.5, 20, 10, size, None), BRONZE).envelope.max() == pytest.approx(2.282, rel=0.03)


def test_a_solver_that_does_not_converge_says_so(monkeypatch):
    monkeypatch.setattr(iterative, "MOST_DIRECT_UNKNOWNS", 0)
    monkeypatch.setattr(iterative, "_MOST_ITERATIONS", 2)
    with pytest.raises(iterative.SolverError, match="did not converge"):
        solve(tube(12.5, 20, 10, 5, None), BRONZE)


def test_the_revolution_holds_each_fixed_pattern():
    """A sector and a bit into the turn, bore 0 has drawn in its piston and bore 3 has just begun to deliver."""
    turning = solve(model_of(small_block(4)), BRONZE)
    instant = np.flatnonzero(turning.shaft_angles == 90)[-1]
    fixed = solve(model_of(small_block(4, load__lengths=[12, 0, 0, 18])), BRONZE)
    assert np.abs(fixed.stress[:2, 0] - turning.stress[:, instant]).max() < 1e-5
