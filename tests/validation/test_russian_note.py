"""The Russian note on block 210.25."""

import pytest

from borelife.validation import russian_note
from support import published


@pytest.mark.parametrize("row", russian_note.source().rows, ids=lambda row: row.figure)
def test_figure(row):
    assert row.status != "drifted", row


def test_the_limit_by_two_kinds_of_specimen():
    zone = published(material__sensitivity=0.0792, material__fatigue_limit=111).zones["given"]
    assert zone.endurance_limit == pytest.approx(102.07, rel=0.001)
