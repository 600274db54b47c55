"""A few of the random blocks; benchmarks/mesh_error.py runs thirty."""

import pytest

import borelife
from random_blocks import random_block


@pytest.mark.parametrize("seed", [110, 111, 112])
def test_the_fine_result_lies_within_the_stated_error(seed):
    normal, fine = (borelife.run(random_block(seed, accuracy)).zones for accuracy in ("normal", "fine"))
    for name, zone in normal.items():
        assert zone.stress != fine[name].stress
        assert fine[name].stress == pytest.approx(zone.stress, rel=zone.mesh_error), name
