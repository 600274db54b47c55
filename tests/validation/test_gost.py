"""GOST 25.504-82, its first example."""

import pytest

from borelife.validation import gost
from support import published


@pytest.mark.parametrize("row", gost.source().rows, ids=lambda row: row.figure)
def test_figure(row):
    assert row.status != "drifted", row


def test_the_estimate_for_steels_has_a_floor_and_a_warning():
    result = published(material={"name": "St52", "ultimate_strength": 1800})
    assert any("sensitivity, 0.025, is assumed" in warning for warning in result.warnings)
