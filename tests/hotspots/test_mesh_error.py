"""The first three of the thirty random blocks that benchmarks/mesh_error.py runs."""

import pytest

import borelife
from random_blocks import random_block


@pytest.mark.parametrize("seed", [100, 101, 102])
def test_the_fine_result_lies_within_the_stated_error(seed):
    normal, fine = (borelife.run(random_block(seed, accuracy)).zones for accuracy in ("normal", "fine"))
    for name, zone in normal.items():
        assert zone.stress != fine[name].stress
        assert fine[name].stress == pytest.approx(zone.stress, rel=zone.mesh_error), name
