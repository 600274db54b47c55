"""The oil-port cylinder against Lamé, a beam, and a separate fourth-order solve of a plain hole far from the cap."""

import math

import numpy as np
import pytest

import borelife
from borelife.fatigue.spectrum import cyclogram
from borelife.fatigue.weld import notch_stress_life
from borelife.hotspots.find import find_hot_spots
from borelife.hotspots.spot import Gauge
from borelife.hotspots.terrain import terrain_of
from borelife.stages import solved
from support import colours_in, small_cylinder

ROUND_THE_BORE = np.column_stack([40.001 * np.sin(np.arange(12)), 40.001 * np.cos(np.arange(12))])


def test_the_plain_hole_and_lames_stress_far_from_it():
    case = small_cylinder(part__boss_diameter=0, part__length=700, part__port_positions=[200], mesh__accuracy="normal")
    field = solved(case).field
    spots = find_hot_spots(terrain_of(field, Gauge()))
    assert spots["cross_hole"].stress_per_load == pytest.approx(12.57, rel=0.02)
    assert field.probe(np.array([[0, 40.001, 206.001]]))[0] == pytest.approx(11.97, rel=0.025)
    hoop, _ = field.probe(np.column_stack([ROUND_THE_BORE, np.full(12, 500)]))
    assert hoop == pytest.approx((100**2 + 80**2) / (100**2 - 80**2), rel=0.005)


def test_a_pipes_force_bends_the_tube_like_a_beam():
    field = solved(small_cylinder(part__length=500, load__port_force=[6000, 0, 0])).field
    x, _, z = field.model.mesh.points.T
    among = (z > 300) & (z < 420) & (x > 45)
    bending = 6000 / 30 * (z - 75) * x / (math.pi / 4 * (50**4 - 40**4))
    for copy, side in (0, -1), (1, 1):
        assert field.stress[copy, 0, among, 2] == pytest.approx(
            (40**2 / (50**2 - 40**2) + side * bending)[among], abs=0.05
        )


@pytest.fixture(scope="module")
def unsealed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("port")
    return borelife.run(
        small_cylinder(), {"fatigue.method": "similarity", "load.pressure": 20, "load.ratio": -1}, out=folder
    ), folder


def test_sealing_relieves_the_root(unsealed):
    study = borelife.sweep(small_cylinder(part__seal="glue"), {"part.seal": "washer,glue"})
    root = [unsealed[0].zones["weld_root"].stress_per_load, *(row["weld_root.stress_per_load"] for row in study)]
    assert root[0] > 1.05 * root[1] > 1.05 * root[2]
    assert study[0]["end_cap.stress_per_load"] == pytest.approx(unsealed[0].zones["end_cap"].stress_per_load, rel=0.02)


def test_the_similarity_method_measures_each_ring(unsealed):
    """A notch's relative gradient is about 2 / ρ, and the cap's fillet is stressed alike all round."""
    zones = unsealed[0].zones
    assert list(zones) == ["cross_hole", "weld_root", "weld_toe_tube", "weld_toe_boss", "end_cap"]
    assert 1.5 < zones["weld_toe_tube"].gradient < 2.7
    assert 0.5 < zones["end_cap"].equivalent_length / (2 * math.pi * 40) < 3
    assert all(zone.endurance_load == zone.local_endurance_load > 0 for zone in zones.values())


def test_the_welds_own_curve(unsealed):
    zones = unsealed[0].zones
    assert zones["weld_root"].notch_stress_range >= 2 * zones["weld_root"].stress
    assert zones["weld_root"].notch_stress_cycles == pytest.approx(
        2e6 * (225 / zones["weld_root"].notch_stress_range) ** 3
    )
    assert zones["cross_hole"].notch_stress_range is None
    constant, knee = cyclogram([(1, 1)]), 225 * 0.2 ** (1 / 3)
    assert notch_stress_life(0.9 * knee, constant) == pytest.approx(1e7 / 0.9**22)
    assert notch_stress_life(0.9 * knee, cyclogram([(1, 1), (0, 1)])) == pytest.approx(2e7 / 0.9**5)


def test_the_report_and_the_viewer(unsealed):
    page = (unsealed[1] / "report.html").read_text("utf-8")
    assert "could not be drawn" not in page
    assert "With a washer" in page
    assert all(colours_in(unsealed[1] / f"{name}.png") > 200 for name in ("part", "detail-1", "detail-2", "haigh"))
    plotter = borelife.read_result(unsealed[1]).plot(show=False)
    assert plotter.actors["part"].mapper.dataset.bounds[:2] == pytest.approx((-50, 50), abs=0.5)
    plotter.close()
