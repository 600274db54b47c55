"""Bednarek et al. 2005, The equivalent amplitude stress as a solution of mean stress effect problem."""

import pytest

from borelife.validation import bednarek_2005
from support import published


@pytest.mark.parametrize("row", bednarek_2005.source().rows, ids=lambda row: row.figure)
def test_figure(row):
    assert row.status != "drifted", row


def test_the_line_runs_from_the_one_share_of_the_strength_to_the_other():
    def cycles(amplitude):
        changes = {"material": {"name": "St52"}, "fatigue": {"method": "equivalent-amplitude"}, "load__ratio": -1}
        return published(**changes, load__mode="constant", load__pressure=amplitude, part__stress_per_load=1).cycles

    assert cycles(0.9 * 520) == pytest.approx(1e3)
    assert cycles(0.45 * 520 + 1e-6) == pytest.approx(2e6)
    assert cycles(0.45 * 520 - 1e-6) == float("inf")
