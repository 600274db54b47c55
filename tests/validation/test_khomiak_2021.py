"""Khomiak et al. 2021, The lifetime forecasting of machine elements by fatigue strength criterion."""

import pytest

from borelife.validation import khomiak_2021
from support import published


@pytest.mark.parametrize("row", khomiak_2021.source().rows, ids=lambda row: row.figure)
def test_figure(row):
    assert row.status != "drifted", row


def test_the_example_gives_the_printed_limits_and_life():
    zone = published().zones["given"]
    assert (zone.reversed_limit, zone.endurance_limit) == pytest.approx((61.2, 91.32), rel=0.001)
    assert zone.hours == pytest.approx(5370, rel=0.005)


def test_the_assumed_curve_of_brass_gives_the_slope_that_its_tables_imply():
    curve = published(material={"name": "CuZn28Mn3Co2"}, fatigue__curve=None).zones["given"].curve
    assert curve["slope"] == pytest.approx(12.54, rel=0.02)
