import numpy as np
import pytest

from borelife.hotspots.peaks import Relief


def ridge(*heights, noise=0):
    """A relief along one line of nodes."""
    nodes = np.arange(len(heights))
    return Relief(
        nodes[None],
        np.array(heights, dtype=float),
        np.full(len(nodes), noise),
        np.column_stack([nodes[:-1], nodes[1:]]),
    )


def test_a_zone_takes_its_own_summit_and_not_its_neighbours_flank():
    assert ridge(5, 4, 3, 1.5, 2, 1).summit([np.arange(2, 6)]) == (0, 4)


def test_a_zone_without_a_summit_takes_its_largest_value():
    assert ridge(5, 4, 3, 2, 1).summit([np.arange(2, 5)]) == (0, 2)


def test_noise_on_a_flank_is_no_summit_but_leaves_a_doubt():
    relief = ridge(5, 4, 3.0, 3.03, 1.5, 2, 1)
    assert relief.summit([np.arange(2, 7)]) == (0, 5)
    assert relief.doubt([np.arange(2, 7)]) == pytest.approx(1.03)
    assert ridge(5, 4, 3, 1.5, 2, 1).doubt([np.arange(2, 6)]) == 0


def test_a_ripple_in_an_idle_region_is_no_summit():
    assert ridge(5, 4, 3, 0.1, 0.9, 0.2).summit([np.arange(2, 6)]) == (0, 2)


def test_the_far_face_of_a_wall_has_its_summit_however_low():
    assert ridge(5, 4, 3, 0.1, 0.9, 0.2).summit([np.array([2]), np.arange(3, 6)]) == (0, 4)


def test_a_noisier_mesh_asks_more_of_a_summit():
    heights, zone = (5, 4, 3.0, 3.1, 1.5, 2, 1), [np.arange(2, 7)]
    assert ridge(*heights).summit(zone) == (0, 3)
    assert ridge(*heights, noise=0.15).summit(zone) == (0, 5)
