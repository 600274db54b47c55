import math
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import borelife
from borelife import InputError
from borelife.case.case import filled
from borelife.mesh.writers import write_msh
from borelife.parts.file import meshed
from borelife.parts.file import solid as solids
from borelife.parts.file.keys import file_of
from support import colours_in, small_block, tube, write_solid

TUBE = tube(40, 50, 12, 6, None)
BASE = {"group": "base", "hold": "z"}
ON_THE_BORE = {"pressures": [{"group": "bore"}], "supports": [BASE], "balanced": True}


def run(path, load=None, material="St52", out=None, accuracy="draft", **keys):
    part = {"kind": "file", "path": path, "roughness_rz": 1.6} | keys
    case = {
        "part": part,
        "material": {"name": material},
        "load": load or {"pressure": 30},
        "mesh": {"accuracy": accuracy},
    }
    return borelife.run(case, out=out)


def write_deck(path, numbers, points=TUBE.mesh.points):
    nodes = [f"{number},{x!r},{y!r},{z!r}" for number, (x, y, z) in zip(numbers, points.tolist(), strict=True)]
    cells = [",".join(map(str, [k, *cell])) for k, cell in enumerate(numbers[TUBE.mesh.cells], 1)]
    lines = ["*Node", *nodes[:99], "*Element, type=C3D10", *cells, "*NODE", *nodes[99:], "*NSET,NSET=none"]
    for name in "bore", "base":
        lines += [f"*Surface, name={name}", *(f"{face // 4 + 1}, S{face % 4 + 1}" for face in TUBE.surfaces[name])]
    path.write_text("\n".join(lines))
    return path


@pytest.fixture
def deck(tmp_path):
    return write_deck(tmp_path / "tube.inp", np.arange(len(TUBE.mesh.points)) + 1)


@pytest.mark.parametrize("shift", [0, 1000])
def test_lames_tube_wherever_it_lies(tmp_path, shift):
    write_msh(tmp_path / "tube.msh", type(TUBE.mesh)(TUBE.mesh.points + shift, TUBE.mesh.cells), TUBE.surfaces)
    assert run(tmp_path / "tube.msh", **ON_THE_BORE).zones["spot_1"].stress == pytest.approx(136.7, rel=0.01)
    by_shape = {"pressures": [{"radius": 40, "through": [shift] * 3}], "supports": [{"plane_at": shift, "hold": "z"}]}
    assert run(tmp_path / "tube.msh", **by_shape, balanced=True).zones["spot_1"].stress == pytest.approx(
        136.7, rel=0.01
    )


def test_the_users_numbers_change_nothing_and_name_the_hot_spot(tmp_path, deck):
    numbers = 7 * np.random.default_rng(0).permutation(len(TUBE.mesh.points)) + 100
    plain = run(deck, **ON_THE_BORE).zones["spot_1"]
    shuffled = run(write_deck(tmp_path / "shuffled.inp", numbers), **ON_THE_BORE).zones["spot_1"]
    assert (shuffled.stress, shuffled.node) == (pytest.approx(plain.stress), numbers[plain.node - 1])
    assert math.dist(TUBE.mesh.points[plain.node - 1], plain.position) < 4


def test_lengths_in_another_unit(tmp_path):
    path = write_deck(tmp_path / "tube.inp", np.arange(len(TUBE.mesh.points)) + 1, TUBE.mesh.points / 1000)
    result = run(path, **ON_THE_BORE | {"pressures": [{"radius": 40}]}, length_unit="m")
    assert result.source["size"] == pytest.approx((100, 100, 12), rel=1e-3)


def test_a_middle_node_through_the_opposite_face_is_mended(tmp_path):
    points, cell = TUBE.mesh.points.copy(), TUBE.mesh.cells[40]
    points[cell[4]] += 2 * (points[cell[2:4]].mean(axis=0) - points[cell[4]])
    result = run(write_deck(tmp_path / "bad.inp", np.arange(len(points)) + 1, points), **ON_THE_BORE)
    assert "were folded over" in result.warnings[0]
    assert result.zones["spot_1"].stress == pytest.approx(136.7, rel=0.1)


def test_a_corner_through_the_opposite_face_is_refused(tmp_path):
    points, cell = TUBE.mesh.points.copy(), TUBE.mesh.cells[40]
    points[cell[0]] += 1.5 * (points[cell[1:4]].mean(axis=0) - points[cell[0]])
    with pytest.raises(InputError, match=r"has \d+ flat, inverted or doubled elements, the first at \("):
        run(write_deck(tmp_path / "bad.inp", np.arange(len(points)) + 1, points), **ON_THE_BORE)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pressures": [{"group": "boar"}]}, "'boar' is missing. Its groups are: none, bore, base"),
        ({"pressures": [{"group": "none"}]}, "'none' is empty"),
        ({"pressures": [{"radius": 41}]}, r"pressures\[1\]: no face"),
        ({"pressures": [{"face": 9}]}, "there is no face 9"),
        ({"pressures": [{"group": "bore"}, {"radius": 40}]}, "shares faces"),
        ({"pressures": [{"group": "bore", "up_to": -1}]}, "stay dry"),
        ({"pressures": [{}]}, "chooses no faces"),
        ({"pressures": []}, "solved_load: is missing"),
        ({"balanced": False}, "free to slide along x, y and to turn about z"),
        ({"supports": [], "balanced": False}, "free to slide along x, y, z and to turn about x, y, z"),
        ({"forces": [{"radius": 50, "per_load": [0, 90, 0]}]}, "left over, and makes it slide along y"),
        ({"solved_load": 1}, "belongs to a solid or a mesh"),
        ({"pressures": [], "supports": [], "balanced": False, "solved_load": 1}, "has no stress tensor"),
    ],
)
def test_refusals(deck, changes, message):
    with pytest.raises(InputError, match=message):
        run(deck, **ON_THE_BORE | changes)


def test_a_mesh_past_the_limit_is_refused_before_it_is_solved(deck, monkeypatch):
    monkeypatch.setattr(meshed, "MOST_UNKNOWNS", 1000)
    with pytest.raises(InputError, match="over the limit of 1,000"):
        run(deck, **ON_THE_BORE)


def test_a_hole_in_a_plate_on_its_planes_of_symmetry(tmp_path):
    """Howland's K_t on the gross section is 3.14 for a hole of a fifth of the width."""
    path = write_solid(
        tmp_path / "plate.step",
        lambda occ: occ.cut([(3, occ.addBox(0, 0, 0, 90, 25, 1.5))], [(3, occ.addCylinder(0, 0, 0, 0, 0, 2, 5))]),
    )
    supports = [{"axis": axis, "plane_at": 0, "hold": axis} for axis in "xyz"]
    forces = [{"axis": "x", "plane_at": 90, "per_load": [1, 0, 0]}]
    result = run(path, {"force": 2000}, out=tmp_path, accuracy="normal", supports=supports, forces=forces)
    zone = result.zones["spot_1"]
    assert (zone.status, zone.stress_per_load * 25 * 1.5) == ("ok", pytest.approx(3.14, rel=0.04))
    assert zone.position[:2] == pytest.approx((0, 5), abs=0.3)
    assert result.source["meshes"] > 1
    again = run(tmp_path / "field.vtu", {"force": 2000}, solved_load="2 kN", field="stress").zones["spot_1"]
    assert (again.status, again.stress) == ("ok", pytest.approx(zone.stress, rel=0.01))


def test_a_reversed_load_gives_the_same_verdict_whichever_way_it_starts(tmp_path, deck):
    def rated(sign, ratio, **more):
        pressures = [{"group": "bore", "per_load": sign}]
        return run(deck, {"pressure": 30, "ratio": ratio}, **ON_THE_BORE | {"pressures": pressures}, **more)

    pulled, pushed, partly = rated(1, -1), rated(-1, -1, out=tmp_path / "out"), rated(-1, -0.25)
    assert pushed.critical_zone.startswith("reverse_spot")
    assert pushed.endurance_load == pytest.approx(pulled.endurance_load)
    assert "could not be drawn" not in (tmp_path / "out" / "report.html").read_text("utf-8")
    assert partly.zones["reverse_spot_1"].stress == pytest.approx(pulled.zones["spot_1"].stress / 2)
    assert any("is an equivalent one" in warning for warning in partly.warnings)
    assert "mainly in compression" in rated(-1, 0).warnings[0]


def test_a_shafts_shoulder_counts_all_round(tmp_path, monkeypatch):
    """The equivalent length of a ring is its circumference (GOST 25.504-82)."""

    def shaft(occ):
        shoulder = occ.cut([(3, occ.addCylinder(0, 0, 20, 0, 0, 2, 12))], [(3, occ.addTorus(0, 0, 22, 12, 2))])[0]
        rods = [(3, occ.addCylinder(0, 0, 0, 0, 0, length, radius)) for length, radius in ((20, 15), (45, 10))]
        occ.fuse(shoulder, rods)

    monkeypatch.setitem(solids._SETTLED, "draft", (0.03, 2))
    ends = [{"plane_at": height, "per_load": [0, 0, sign]} for height, sign in ((45, 1), (0, -1))]
    result = run(write_solid(tmp_path / "shaft.step", shaft), {"force": 3e4}, forces=ends, balanced=True, hot_spots=2)
    assert result.zones["spot_1"].equivalent_length == pytest.approx(2 * math.pi * 10, rel=0.1)


@pytest.mark.parametrize(("solved", "load"), [("10 kN", {"pressure": 9}), ("90 bar", {"force": 9})])
def test_a_result_is_not_scaled_from_a_force_to_a_pressure(deck, solved, load):
    with pytest.raises(InputError, match=f"part.solved_load: '{solved}' is no {next(iter(load))}"):
        run(deck, load, solved_load=solved)


def test_a_sharp_corner_gets_no_life_and_a_far_lower_peak_gives_no_verdict(tmp_path):
    path = write_solid(
        tmp_path / "angle.step",
        lambda occ: occ.cut([(3, occ.addBox(0, 0, 0, 40, 40, 8))], [(3, occ.addBox(10, 10, 0, 30, 30, 8))]),
    )
    held, pulled = {"axis": "y", "plane_at": 40}, {"axis": "x", "plane_at": 40, "per_load": [0, -1, 0]}
    result = run(path, {"force": 100}, supports=[held], forces=[pulled])
    assert result.zones["spot_1"].status == "not-converged"
    assert math.dist(result.zones["spot_1"].position[:2], (10, 10)) < 4  # an element's size
    assert (result.endurance_load, "sharp inner corner" in result.warnings[0]) == (None, True)


def test_nor_does_a_clamp(tmp_path):
    path = write_solid(tmp_path / "beam.step", lambda occ: occ.addBox(0, 0, 0, 8, 8, 40))
    forces = [{"plane_at": 40, "per_load": [1, 0, 0]}]
    result = run(path, {"force": 100}, out=tmp_path / "out", supports=[{"plane_at": 0}], forces=forces)
    assert (result.zones["spot_1"].status, "at a support" in result.warnings[0]) == ("not-converged", True)


def test_bonded_solids_have_their_own_materials(tmp_path):
    def rings(occ):
        for inner, outer in (12.5, 17), (17, 21):
            occ.cut(*([(3, occ.addCylinder(0, 0, 0, 0, 0, 5, radius, angle=math.pi / 2))] for radius in (outer, inner)))

    supports = [*({"axis": axis, "plane_at": 0, "hold": axis} for axis in "xyz"), {"plane_at": 5, "hold": "z"}]
    keys = {"pressures": [{"radius": 12.5}], "supports": supports}
    path = write_solid(tmp_path / "rings.step", rings)
    zones = run(path, material="CuSn12", **keys, solids=[{"group": "solid_2", "material": {"name": "St52"}}]).zones
    assert {"spot_1", "solid_2_spot_1"} <= set(zones)
    alike = run(path, material="CuSn12", **keys).zones["spot_1"].stress_per_load
    assert alike == pytest.approx((21**2 + 12.5**2) / (21**2 - 12.5**2), rel=0.01)
    assert max(zone.stress_per_load for name, zone in zones.items() if name.startswith("spot")) < 0.8 * alike


@pytest.fixture(scope="module")
def thin_block():
    """Its partition is the highest hot spot."""
    case = small_block(
        4, part__pitch_radius=17, part__centre_diameter=0, load__lengths=[18, 16, 0, 0], mesh__accuracy="normal"
    )
    return case, borelife.run(case).zones["partition"]


def assert_same(result, partition, stress, load):
    zone = min(result.zones.values(), key=lambda zone: math.dist(zone.position, partition.position))
    assert zone.stress_per_load == pytest.approx(partition.stress_per_load, rel=stress)
    assert zone.local_endurance_load == pytest.approx(partition.local_endurance_load, rel=load)


def test_our_block_comes_back_from_step(tmp_path, thin_block):
    case, partition = thin_block
    borelife.export(case, tmp_path / "block.step")
    pressures = [{"within_radius": 10, "through": at, "up_to": top} for at, top in (([17, 0, 0], 26), ([0, 17, 0], 24))]
    keys = {"pressures": pressures, "supports": [{"plane_at": 0, "hold": "z"}], "balanced": True, "recurs": 4}
    assert_same(
        run(tmp_path / "block.step", {"pressure": 20}, "CuSn12", accuracy="normal", **keys), partition, 0.02, 0.03
    )


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX (ccx) is not installed")
def test_and_from_calculix(tmp_path, thin_block):
    """On the draft mesh, to be quick, whose nodal stress is rougher."""
    case, partition = thin_block
    borelife.export(case, tmp_path / "job.inp", {"mesh.accuracy": "draft"})
    subprocess.run(["ccx", "job"], cwd=tmp_path, check=True, capture_output=True, timeout=300)
    result = run(
        tmp_path / "job.frd", {"pressure": 20}, "CuSn12", out=tmp_path / "out", solved_load="200 bar", recurs=4
    )
    assert_same(result, partition, 0.05, 0.05)
    assert (result.source["field"], result.source["step"], result.source["stress_unit"]) == ("STRESS", 1, "MPa")
    assert "could not be drawn" not in (tmp_path / "out" / "report.html").read_text("utf-8")
    assert borelife.read_result(tmp_path / "out") == result


def test_inspect_gives_what_the_example_needs(command, tmp_path):
    status, output, _ = command("inspect", "kidney-block", "--plot", tmp_path / "faces.png")
    assert status == 0
    assert "radius = 11, axis = [0, 0, 1], through = [24, 0, 32]" in output
    assert colours_in(tmp_path / "faces.png") > 200


def test_the_example_finds_the_kidneys_ends(monkeypatch):
    monkeypatch.setitem(solids._SETTLED, "draft", (0.03, 2))
    result = borelife.run("own-part", {"mesh.accuracy": "draft", "part.hot_spots": 2})
    x, y, z = result.zones["spot_1"].position
    assert (math.hypot(x, y), z < 12.1) == (pytest.approx(24, abs=3.1), True)
    assert any("Raise part.hot_spots" in warning for warning in result.warnings)


def test_a_sweep_notices_a_changed_file(tmp_path, deck):
    def swept():
        case = {"part": {"kind": "file", "path": deck, "roughness_rz": 2} | ON_THE_BORE, "material": {"name": "St52"}}
        return borelife.sweep(case, {"load.pressure": [10]}, out=tmp_path / "out")[0]["spot_1.gradient"]

    first = swept()
    write_deck(deck, np.arange(len(TUBE.mesh.points)) + 1, 2 * TUBE.mesh.points)
    assert swept() == pytest.approx(first / 2, rel=0.05)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
@pytest.mark.parametrize("path", [r'"new\tube.inp"', r'"new\\tube.inp"', r"'new\tube.inp'"])
def test_a_case_as_windows_saves_it(tmp_path, encoding, path):
    text = f'[part]\nkind = "file"\npath = {path}\nsolved_load = 1\n[material]\nname = "st52"\n[load]\npressure = 3\n'
    (tmp_path / "case.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    case = filled(borelife.read_case(tmp_path / "case.toml"))
    assert (file_of(case.part), case.material.name) == (tmp_path / "new" / "tube.inp", "St52")


def test_meshing_from_a_worker_thread_leaves_ctrl_c_alone():
    before = signal.getsignal(signal.SIGINT)
    with ThreadPoolExecutor() as pool:
        assert pool.submit(borelife.inspect, "kidney-block").result() == borelife.inspect("kidney-block")
    assert signal.getsignal(signal.SIGINT) is before


def test_without_libglu_counting_works_and_meshing_names_the_package(tmp_path):
    (tmp_path / "gmsh.py").write_text('raise OSError("libGLU.so.1: cannot open shared object file")')
    script = "import borelife; print(borelife.count([0, 3]).cycles[0, 0]); borelife.inspect('kidney-block')"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.stdout, "libglu1-mesa" in done.stderr.splitlines()[-1]) == ("3.0\n", True)
