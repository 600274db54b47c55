"""Three blocks against a separate solver and mesher: NGSolve, with fourth-order curved elements and a million unknowns.

Its values are for the instant when bore 0 starts delivery, and outside the partition they are good to about 3 %.
"""

import pytest

import borelife

KEYS = (
    "stress_per_load",
    "kt",
    "gradient",
    "equivalent_length",
    "endurance_limit",
    "endurance_load",
    "local_endurance_load",
)
TOLERANCES = 0.01, 0.03, 0.10, 0.25, 0.02, 0.03, 0.03
OTHER_ZONES = "outer_wall", "inner_wall", "bottom_fillet"


def assert_matches(result, partition, others):
    for key, expected, tolerance in zip(KEYS, partition, TOLERANCES, strict=True):
        assert getattr(result.zones["partition"], key) == pytest.approx(expected, rel=tolerance), key
    for name, expected in zip(OTHER_ZONES, others, strict=True):
        # A revolution raises the central hole's stress most, by up to a fifth.
        assert 0.96 < result.zones[name].stress_per_load / expected < (1.25 if name == "inner_wall" else 1.08), name


def test_block_210_25(example_run):
    result, _ = example_run
    assert_matches(result, (4.028, 1.265, 0.259, 150, 90.4, 22.45, 26.6), (2.32, 0.80, 2.81))
    partition = result.zones["partition"]
    assert result.critical_zone == "partition"
    assert partition.position[2] == pytest.approx(40, abs=2)
    assert partition.curve == pytest.approx({"slope": 7.75, "intercept": 22.69}, rel=0.02)  # follows σ₋₁D
    assert result.hours == pytest.approx(16000, rel=0.2)  # life goes with the eighth power of the stress
    assert abs(partition.stress_per_load / 4.028 - 1) < partition.mesh_error < 0.015


def test_the_warning_about_the_full_scale_test_is_true(example_run):
    result, _ = example_run
    assert any("18.2 MPa" in warning and "nearly a quarter" in warning for warning in result.warnings)
    assert 1.2 < result.endurance_load / 18.2 < 1.25


def test_bores_moved_outward():
    result = borelife.run("block-210.25", {"part.pitch_radius": 37.5})
    assert_matches(result, (3.342, 1.358, 0.266, 158, 85.5, 25.60, 32.1), (3.95, 0.59, 3.52))
    assert max(result.zones, key=lambda name: result.zones[name].stress) == "outer_wall"


def test_five_bores():
    result = borelife.run(
        "block-210.25", {"part.cylinders": 5, "part.bore_diameter": 29.58, "part.pitch_radius": 32.71}
    )
    assert_matches(result, (2.986, 1.477, 0.236, 73, 85.1, 28.52, 37.9), (2.82, 3.19, 3.74))
    assert max(result.zones, key=lambda name: result.zones[name].stress) == "bottom_fillet"
