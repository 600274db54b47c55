import pytest

from borelife.readers.grid import Numbering, Unreadable

WITH_AND_WITHOUT_GAPS = pytest.mark.parametrize("numbers", [[7, 5, 8, 6], [7, 5, 80, 6]])


@WITH_AND_WITHOUT_GAPS
def test_numbers_lead_to_their_places(numbers):
    assert Numbering(numbers, "node").places([[6, 7], [5, 0]], blank=0).tolist() == [[3, 0], [1, -1]]


@WITH_AND_WITHOUT_GAPS
@pytest.mark.parametrize("unknown", [-3, 0, 4, 9, 81, 2**62])
def test_an_unknown_number_is_named(numbers, unknown):
    with pytest.raises(Unreadable, match=f"refers to node {unknown},"):
        Numbering(numbers, "node").places([5, unknown])
