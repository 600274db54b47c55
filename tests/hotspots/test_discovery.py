import numpy as np
import pytest

from borelife.elasticity.field import Field
from borelife.hotspots.discovery import Search, discover
from borelife.hotspots.spot import Gauge
from borelife.hotspots.terrain import terrain_of
from borelife.mesh.bodies import parted
from support import tube

MODEL = tube(10, 14, 40, 2.5, None)


def spots(hills, unsettled=None, most=10):
    """Round hills on the outside, each at a height and of a size."""
    stress = np.zeros((1, 1, len(MODEL.mesh.points), 6))
    stress[..., 1] = sum(
        size * np.exp(-np.sum((MODEL.mesh.points - [14, 0, z]) ** 2, axis=1) / 30) for z, size in hills
    )
    field = Field(MODEL, stress[..., :3], stress, 0 * stress[..., 0], stress[..., 0] * 0)
    return list(discover(terrain_of(field, Gauge()), unsettled or {}, Search(most))[1].values())


def test_separate_hills_are_found_in_order_and_a_bump_on_a_flank_is_not():
    found = spots([(6, 2), (20, 3), (29, 2.1), (39, 0.5)])
    assert [spot.position[2] for spot in found if spot.position[0] > 12] == pytest.approx([20.5, 6], abs=1)
    assert len(spots([(6, 2), (20, 3)], most=1)) == 1


def test_an_insert_is_rated_however_low_its_stress_is_beside_the_parts():
    model, _ = parted(tube(10, 14, 20, 2.5, None, bond=12))
    stress = np.zeros((1, 1, len(model.mesh.points), 6))
    for radius, size in (10, 9), (14, 1):
        stress[..., 1] += size * np.exp(-np.sum((model.mesh.points - [radius, 0, 10]) ** 2, axis=1) / 4)
    stress[:, :, np.unique(model.mesh.cells[model.inserts["ring"]])] *= 0.1
    field = Field(model, stress[..., :3], stress, 0 * stress[..., 0], stress[..., 0] * 0)
    found = discover(terrain_of(field, Gauge()), {}, Search(1))[1]
    assert list(found) == ["spot_1", "ring_spot_1"]
    assert found["ring_spot_1"].stress_per_load < 0.1 * found["spot_1"].stress_per_load


def test_a_singular_peak_does_not_take_the_place_of_a_finite_one():
    corner = np.linalg.norm(MODEL.mesh.points - [14, 0, 20], axis=1) < 2
    found = spots([(6, 1), (20, 9)], {"a corner": corner}, most=1)
    assert [spot.singularity for spot in found] == ["a corner", None]
