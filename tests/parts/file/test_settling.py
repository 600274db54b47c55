"""How many meshes a STEP solid takes, and what is said of a peak that never settles."""

import math

import pytest

import borelife
from borelife.parts.file import solid
from support import write_solid

PULLED = {
    "supports": [{"plane_at": 0, "hold": "z"}],
    "forces": [{"plane_at": 40, "per_load": [0, 0, 1]}],
    "balanced": True,
}


def cube(path, cuts, accuracy="normal", **keys):
    """Of 40 mm, less what `cuts` gives."""
    write_solid(path, lambda occ: occ.cut([(3, occ.addBox(0, 0, 0, 40, 40, 40))], [(3, each) for each in cuts(occ)]))
    part = {"kind": "file", "path": path, "roughness_rz": 1.6} | keys
    load = {"force": 1e4} if "forces" in keys else {"pressure": 20}
    return borelife.run({"part": part, "material": {"name": "St52"}, "load": load, "mesh": {"accuracy": accuracy}})


def test_two_crossing_holes_settle_on_the_second_mesh(tmp_path):
    def holes(occ):
        return occ.addCylinder(0, 20, 20, 40, 0, 0, 6), occ.addCylinder(20, 20, 20, 0, 0, 20, 2.5)

    keys = {"pressures": [{"oil_at": [20, 20, 20], "plugged": True}], "balanced": True}
    normal, fine = (cube(tmp_path / "block.step", holes, accuracy, **keys) for accuracy in ("normal", "fine"))
    zone = normal.zones["spot_1"]
    assert normal.source["meshes"] == 2
    assert zone.stress == pytest.approx(fine.zones["spot_1"].stress, rel=0.01)
    assert zone.mesh_error < 0.02, "the step from the first, coarse mesh is no doubt of the second"


@pytest.mark.parametrize("degrees", [2, 10])
def test_a_kink_too_blunt_to_count_as_a_corner_does_not_pass_as_settled(tmp_path, degrees):
    """Its stress has no finite value (Williams 1952), however little its elements disagree."""

    def wedge(occ):
        box = occ.addBox(-50, -1, -50, 50, 42, 100)
        occ.rotate([(3, box)], 0, 0, 0, 0, 1, 0, -math.radians(degrees))
        occ.translate([(3, box)], 0.4 * degrees, 0, 0)
        return [box]

    supports = [{"axis": axis, "plane_at": 0, "hold": axis} for axis in "xyz"]
    result = cube(tmp_path / "kink.step", wedge, supports=supports, forces=PULLED["forces"])
    assert any("had not settled" in warning for warning in result.warnings)
    assert result.zones["spot_1"].mesh_error > 0.01 * degrees


def test_nor_does_one_within_a_notch_whose_noise_falls(tmp_path, monkeypatch):
    """A hole of two arcs that meet at 4°, with a drilling through both kinks."""

    def holes(occ):
        one, other = ([(3, occ.addCylinder(20, -1, 20 + shift, 0, 42, 0, 4))] for shift in (-0.14, 0.14))
        return occ.intersect(one, other)[0][0][1], occ.addCylinder(0, 20, 20, 40, 0, 0, 1)

    monkeypatch.setitem(solid._SETTLED, "draft", (0.03, 2))
    result = cube(tmp_path / "kinks.step", holes, "draft", **PULLED)
    (warning,) = (each for each in result.warnings if "had not settled" in each)
    assert all(f"spot_{number}" in warning for number in (1, 2, 3, 4))


def test_a_peak_that_strays_along_a_level_ridge_is_still_the_same(tmp_path):
    result = cube(tmp_path / "hole.step", lambda occ: [occ.addCylinder(20, -1, 20, 0, 42, 0, 7)], **PULLED)
    assert not any("settled" in warning or "mesh error" in warning for warning in result.warnings)


def test_a_flat_top_that_faces_another_notch_endures_the_same_load_on_another_mesh():
    """The ends of two kidney ports. The highest point wanders, and a section from there may hit or miss the other."""
    draft, normal = (borelife.run("own-part", {"mesh.accuracy": each}) for each in ("draft", "normal"))
    assert draft.zones["spot_1"].endurance_load == pytest.approx(normal.zones["spot_1"].endurance_load, rel=0.015)
