import numpy as np
import pytest
from scipy import sparse

from borelife.elasticity.cholesky import KEPT, factorise
from borelife.elasticity.dense import SolverError


def random_system(seed, size=300):
    coupling = sparse.random_array((size, size), density=0.01, rng=np.random.default_rng(seed))
    return (coupling @ coupling.T + sparse.eye_array(size)).tocsr()


@pytest.mark.parametrize("seed", range(4))
def test_any_order_solves_the_system(seed):
    generator, system = np.random.default_rng(seed), random_system(seed)
    factor, loads = factorise(system, generator.integers(0, 40, 300)), generator.normal(size=(300, 3))
    assert system @ factor.backward(factor.forward(loads)) == pytest.approx(loads)


def test_the_kept_unknowns_get_the_schur_complement():
    generator, system = np.random.default_rng(0), random_system(0)
    kept = generator.random(300) < 0.4
    factor = factorise(system, np.where(kept, KEPT, generator.integers(0, 20, 300)))
    assert np.linalg.inv(factor.complement) == pytest.approx(np.linalg.inv(system.toarray())[kept][:, kept])


def test_a_singular_system_is_refused():
    with pytest.raises(SolverError, match="free to move"):
        factorise(sparse.csr_array([[1.0, 1], [1, 1]]), np.arange(2))


@pytest.mark.parametrize("seed", range(3))
def test_updates_that_fall_on_long_runs_of_unknowns_solve_the_system(seed):
    """Those are made block by block, and a panel's rows may end within a run."""
    generator = np.random.default_rng(seed)
    sizes = generator.integers(60, 330, 9)
    groups, joined = np.repeat(np.arange(9), sizes), np.triu(generator.random((9, 9)) < 0.4)
    coupling = np.triu(joined[groups][:, groups] * generator.uniform(-1, 1, (len(groups),) * 2))
    system, loads = coupling + coupling.T + 200 * np.eye(len(groups)), generator.normal(size=(len(groups), 2))
    factor = factorise(sparse.csr_array(system), np.array([0, 1, 2, 3, 3, 3, 4, 4, 4])[groups])
    assert factor.backward(factor.forward(loads)) == pytest.approx(np.linalg.solve(system, loads))
