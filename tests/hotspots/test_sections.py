"""Sections through fields that are set by hand."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from borelife.elasticity.field import Field
from borelife.hotspots.sections import sample_section
from borelife.hotspots.sites import Site
from borelife_geometry.model import Axis
from support import tube

MODEL = tube(10, 14, 30, 1.5, sectors=3)
Z_AXIS = Axis((0, 0, 0), (0, 0, 1))


def section(formula, pull, height=10):
    x, y, z = MODEL.mesh.points.T
    stress = np.zeros((1, 1, len(z), 6))
    stress[..., 2] = formula(np.hypot(x, y) - 10, z)
    field = Field(MODEL, stress[..., :3], stress, stress[..., 0], stress[..., 0] * 0)
    site = Site(np.array([10, 0, height]), np.array([1.0, 0, 0]), np.array(pull), np.eye(3), 1.5)
    return sample_section(field, site, formula(0, height), Z_AXIS, 3)


def test_across_an_axial_stress_the_section_follows_the_ring():
    found = section(lambda x, z: 3 - 0.5 * x, pull=[0, 0, 1])
    assert np.ptp(found.offsets) == pytest.approx(2 * math.pi * 10)
    assert found.stress == pytest.approx(np.broadcast_to(3 - 0.5 * found.depths[:, None], found.stress.shape), abs=0.01)
    assert found.slope == pytest.approx(-0.5, rel=0.01)


def test_across_a_hoop_stress_it_runs_straight_and_ends_with_the_part():
    found = section(lambda x, z: 3 - 0.5 * x - 0.002 * (z - 10) ** 2, pull=[0, 1, 0])
    inside = (found.offsets > -10) & (found.offsets < 20)
    assert found.stress[0, inside] == pytest.approx(3 - 0.002 * found.offsets[inside] ** 2, abs=0.01)
    assert not found.stress[:, (found.offsets < -10.2) | (found.offsets > 20.2)].any()


def test_it_stops_in_the_valley_before_a_higher_peak():
    found = section(
        lambda x, z: 3 * np.exp(-(((z - 8) / 5) ** 2)) + 5 * np.exp(-(((z - 26) / 5) ** 2)) - 0.1 * x, [0, 1, 0], 8
    )
    assert found.offsets[found.own_stress[0] > 0].max() == pytest.approx(8.6, abs=1)


def test_it_stops_in_the_valley_before_a_higher_stress_on_the_far_face():
    found = section(lambda x, z: 2 + 0.5 * (x - 1.5) ** 2 - 0.001 * (z - 10) ** 2, pull=[0, 1, 0])
    middle = np.abs(found.offsets).argmin()
    assert found.depths[found.own_stress[:, middle] > 0].max() == pytest.approx(1.5, abs=0.25)


def test_a_notch_in_the_far_face_is_integrated_as_closely_as_the_hot_spots_own():
    def stress(x, z=0):
        return 3 - 0.7 * x * (4 - x)

    found = section(stress, pull=[0, 0, 1])
    exact = quad(lambda x: stress(x) ** 8, 0, 4)[0]
    assert np.trapezoid(found.profile**8, found.depths) == pytest.approx(exact, rel=0.04)
