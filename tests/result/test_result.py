import json
import math

import meshio
import numpy as np
import pytest

import borelife
from borelife.mesh import writers
from borelife.result.wording import figure
from support import published, small_block


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_the_stored_case_gives_the_same_result_again(small_run):
    result, folder = small_run
    stored = json.loads((folder / "result.json").read_text())
    assert stored == result.to_dict() == borelife.run(folder / "result.json").to_dict()
    assert stored["format"] == 1
    assert stored["case"]["material"]["fatigue_limit"] == 110


def test_the_top_level_is_the_worst_of_the_zones(small_run):
    result, _ = small_run
    assert result.endurance_load == min(zone.endurance_load for zone in result.zones.values())
    assert (
        result.cycles == min(zone.cycles for zone in result.zones.values()) == result.zones[result.critical_zone].cycles
    )


def test_unlimited_is_null_and_what_does_not_apply_is_absent():
    stored = published(load__pressure=5, load__speed=None).to_dict()
    assert stored["cycles"] is None
    assert "hours" not in stored
    assert "position" not in stored["zones"]["given"]


def test_the_field_holds_the_hot_spots(example_run):
    result, folder = example_run
    grid = meshio.read(folder / "field.vtu")
    envelope = grid.point_data["max_principal_stress"]
    partition = result.zones["partition"]
    assert envelope.max() == pytest.approx(partition.stress, rel=0.003)
    assert grid.points[envelope.argmax()] == pytest.approx(partition.position, abs=2)
    assert grid.point_data["zone"][envelope.argmax()] == list(result.zones).index("partition")
    assert grid.point_data["principal_stress_at_000.0"].max() == pytest.approx(partition.stress, rel=0.003)
    # There the stress runs along the partition, which lies at half a sector's angle.
    xx, yy, _, xy, _, _ = grid.point_data["stress"][envelope.argmax()]
    assert math.atan2(2 * xy, xx - yy) / 2 == pytest.approx(math.pi / 7, abs=0.1)


def test_the_hot_spots_stress_is_given_over_a_revolution(example_run):
    partition = example_run[0].zones["partition"]
    angles, stress = partition.revolution["shaft_angles"], partition.revolution["stress"]
    assert (angles[0], angles[-1]) == (0, 360)
    assert max(stress) == pytest.approx(partition.stress, rel=0.002)
    assert abs(partition.revolution["ratio"]) < 0.1
    assert warned(example_run[0], "ratio in inner_wall")


def test_yielding_and_breaking():
    assert not warned(published(load__pressure=38), "yields")
    yielding, broken = published(load__pressure=40), published(load__pressure=68)
    assert warned(yielding, "yields in given")
    assert warned(yielding, "outside the S-N curve's range")
    assert yielding.zones["given"].status == "ok"
    assert (broken.zones["given"].status, broken.cycles, broken.hours) == ("static-failure", 0, 0)
    assert warned(broken, "Static failure")


def test_other_warnings(example_run):
    assert warned(published(), "life is finite although")
    assert not published(fatigue__miner="original", fatigue__curve=None).warnings
    assert warned(published(part__kt=2), "margin of K_t = 2.00")
    assert warned(example_run[0], "Assumed dimensions: length")
    assert warned(example_run[0], "poisson = 0.34")


def test_a_sharp_floor_has_no_life_and_stays_out_of_the_verdict():
    result = borelife.run(small_block(4, part__bottom_radius=0))
    fillet = result.to_dict()["zones"]["bottom_fillet"]
    assert fillet["status"] == "not-converged"
    assert fillet["stress"] > 0
    assert not {"cycles", "endurance_load"} & fillet.keys()
    assert result.critical_zone != "bottom_fillet"
    assert warned(result, "bottom_fillet does not converge")


def test_the_measures_do_not_depend_on_the_load_unless_a_level_is_fixed(small_run):
    plain = small_run[0].zones["partition"]
    assert borelife.run(small_block(4, load__pressure=3)).zones["partition"].theta == plain.theta
    at_limit = borelife.run(small_block(4, fatigue__reference_load=plain.local_endurance_load)).zones["partition"]
    assert at_limit.theta == pytest.approx(plain.theta, rel=1e-6)
    higher = borelife.run(small_block(4, fatigue__reference_load=1.2 * plain.local_endurance_load)).zones["partition"]
    assert higher.theta > 1.05 * plain.theta


def test_a_larger_block_has_the_same_stress_and_a_lower_limit(small_run):
    tables = small_block(4).to_dict()
    unscaled = "kind", "cylinders", "roughness_rz"
    tables["part"] = {key: value if key in unscaled else 10 * value for key, value in tables["part"].items()}
    large, small = borelife.run(tables).zones["partition"], small_run[0].zones["partition"]
    assert large.stress == pytest.approx(small.stress, rel=small.mesh_error)
    assert large.local_endurance_load < 0.9 * small.local_endurance_load


@pytest.mark.parametrize("name", ["result.json", "field.vtu", "report.html"])
def test_a_strangers_file_is_not_overwritten(tmp_path, name):
    (tmp_path / name).write_text('{"mine": 1}')
    with pytest.raises(borelife.InputError, match="did not write it"):
        borelife.run("published-210.25", out=tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ['{"mine": 1}']


def test_an_interrupted_write_leaves_the_earlier_result(tmp_path, monkeypatch):
    borelife.run("published-210.25", out=tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    def interrupted(path, *_):
        path.write_text("half")
        raise KeyboardInterrupt

    monkeypatch.setattr(writers, "write_vtu", interrupted)
    with pytest.raises(KeyboardInterrupt):
        borelife.run(small_block(3), out=tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_result_without_a_field_takes_the_old_field_away(tmp_path):
    borelife.run(small_block(3), out=tmp_path)
    borelife.run("published-210.25", out=tmp_path)
    assert not (tmp_path / "field.vtu").exists()
    assert not (tmp_path / "part.png").exists()


@pytest.mark.parametrize(
    ("value", "text"),
    [(22.449, "22.4"), (99.96, "100"), (16049, "16,000"), (2.94e9, "2.94e9"), (0.00123, "0.00123"), (0, "0")],
)
def test_figures(value, text):
    assert figure(np.float64(value)) == text


@pytest.mark.parametrize(
    "change",
    [{"material.name": "St52"}, {"fatigue.method": "equivalent-amplitude"}, {"material.ultimate_strength": 600}],
)
@pytest.mark.parametrize("name", ["CuSn12", "10HNAP"])
def test_an_override_does_to_a_stored_case_what_it_does_to_the_original(tmp_path, name, change):
    case = borelife.read_case("published-210.25", {"material": {"name": name}, "fatigue.curve": None})
    (tmp_path / "result.json").write_text(borelife.run(case).to_json())
    assert borelife.run(tmp_path / "result.json", change) == borelife.run(case, change)


def test_a_stored_result_is_read_back_whole(example_run):
    result, folder = example_run
    assert borelife.read_result(folder) == result


def test_settings_that_hide_damage_are_warned_of():
    assert warned(published(fatigue__cutoff=200), "lies above the endurance limit")
    assert warned(published(fatigue__curve=None, load__ratio=0.9, load__pressure=41), "leaves no life")
