"""Khomiak et al. 2020, Endurance limit of the axial-piston hydraulic machine cylinder block."""

import pytest

from borelife.validation import khomiak_2020
from support import published


@pytest.mark.parametrize("row", khomiak_2020.source().rows, ids=lambda row: row.figure)
def test_figure(row):
    assert row.status != "drifted", row


def test_the_limit_by_the_scatter_of_the_tests():
    assert published(material__sensitivity=None).zones["given"].endurance_limit == pytest.approx(87.09, rel=0.001)
