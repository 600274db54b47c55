import math

import numpy as np
import pytest

import borelife
from borelife import FilePart, InputError
from borelife.elasticity.loads import nodal_forces
from borelife.mesh.writers import write_msh
from borelife.parts.file.loading import model_of
from borelife.parts.file.meshed import outside_of
from borelife.parts.file.places import places_of
from borelife.readers.formats import read_grid
from borelife.readers.step import mesh_solid
from borelife_geometry.files import TIPS
from borelife_geometry.rounding import Corner
from borelife_geometry.session import gmsh_session, write_quietly
from support import tube

A, B = [20, 10, 10], [20, 19, 10]
NARROW = 2  # mm² of the chamfer's 95, where the mesh has straight edges


@pytest.fixture(scope="module")
def block(tmp_path_factory):
    """A is chamfered, stepped and blind, with a branch to the top. B runs through, 1 mm from A's wider step."""
    with gmsh_session() as gmsh:
        occ = gmsh.model.occ
        tools = [
            occ.addCone(0, 10, 10, 0.5, 0, 0, 5.5, 5),
            occ.addCylinder(0, 10, 10, 10, 0, 0, 5),
            occ.addCylinder(0, 10, 10, 32, 0, 0, 4),
            occ.addCone(32, 10, 10, 2.4, 0, 0, 4, 0),
            occ.addCylinder(25, 10, 10, 0, 0, 10, 2),
            occ.addCylinder(0, 19, 10, 40, 0, 0, 3),
        ]
        occ.cut([(3, occ.addBox(0, 0, 0, 40, 28, 20))], [(3, tool) for tool in tools])
        occ.synchronize()
        write_quietly(gmsh, path := tmp_path_factory.mktemp("block") / "block.step")
    return outside_of(path, mesh_solid(path, 1).grid, 1, is_solid=True)[0]


@pytest.fixture(scope="module", params=["solid", "mesh"])
def outside(request, block, tmp_path_factory):
    if request.param == "solid":
        return block
    write_msh(path := tmp_path_factory.mktemp("mesh") / "block.msh", block.split.mesh, {"outside": block.skin.faces})
    return outside_of(path, read_grid(path), 1, is_solid=False)[0]


def loaded(outside, *pressures):
    return model_of(FilePart(path="block.msh", pressures=pressures), outside)


def thrust(model):
    return nodal_forces(model)[0, 0].sum(axis=0)


def test_oil_wets_what_would_be_chosen_by_hand_and_leaves_the_other_passage_dry(outside):
    model = loaded(outside, {"oil_at": A})
    branch = {"radius": 2, "through": [25, 10, 0]}
    by_hand = loaded(outside, {"within_radius": 5.5, "axis": "x", "through": A, "box": [[0, 0, 0], [35, 16, 20]]})
    wall = outside.chosen_faces(FilePart(path="a.msh", pressures=[branch]).pressures[0], "branch")
    faces = np.union1d(by_hand.surfaces["part.pressures[1]"], wall)
    assert set(model.surfaces["part.pressures[1]"]) == set(faces)
    assert thrust(model) == pytest.approx(math.pi * np.array([5.5**2, 0, -(2**2)]), abs=NARROW)


def test_plugs_balance_a_passage(outside):
    model = loaded(outside, {"oil_at": A, "plugged": True})
    forces = nodal_forces(model)[0, 0]
    assert forces.sum(axis=0) == pytest.approx(np.zeros(3), abs=1e-6)
    assert np.cross(model.mesh.points, forces).sum(axis=0) == pytest.approx(np.zeros(3), abs=0.1)


def test_a_seal_ends_the_oil_and_two_pressures_may_meet_at_it(outside):
    near, far = ({"oil_at": [x, 10, 10], "sealed_at": [[16.3, 10, 10]]} for x in (5, 30))
    assert thrust(loaded(outside, near)) == pytest.approx([math.pi * (5.5**2 - 4**2), 0, 0], abs=NARROW)
    assert thrust(loaded(outside, far)) == pytest.approx([math.pi * 4**2, 0, -math.pi * 2**2], abs=0.3)
    whole = nodal_forces(loaded(outside, {"oil_at": A}))
    assert nodal_forces(loaded(outside, near, far)) == pytest.approx(whole, abs=0.02 * np.abs(whole).max())


def test_each_passage_has_a_point_and_its_openings(outside):
    first, second = outside.passages
    assert (first.holds(np.array(A)), second.holds(np.array(B)), first.holds(np.array(B))) == (True, True, False)
    assert all(each.holds(np.array(each.point)) for each in outside.passages)
    assert [each.radius for each in first.openings] == pytest.approx([5.5, 2], rel=0.01)


@pytest.mark.parametrize(
    ("pressures", "complaint"),
    [
        ([{"oil_at": [20, 23.5, 10]}], "in the metal. The nearest passage is number 2, 1.5"),
        ([{"oil_at": [25, 10, 23]}], "in the open air. The nearest passage is number 1"),
        ([{"oil_at": A, "sealed_at": B}], "another passage"),
        ([{"oil_at": A}, {"oil_at": [5, 10, 10]}], "Part them with sealed_at"),
        ([{"oil_at": A, "radius": 4}], "finds its own faces"),
        ([{"radius": 4, "plugged": True}], "belongs to oil_at"),
    ],
)
def test_refusals(block, pressures, complaint):
    with pytest.raises(InputError, match=complaint):
        loaded(block, *pressures)


def test_places_in_words(block):
    assert places_of(block.facets, [(27, 10, 14), (20, 22, 10), (20, 0, 10)]) == [
        "Ø8 meets Ø4 at x 25",
        "Ø6 at x 20",
        "a flat face at x 20, y 0, z 10",
    ]


def test_a_rounded_corner_is_as_wet_as_its_faces_and_a_drills_point_is_known(tmp_path):
    with gmsh_session() as gmsh:
        occ = gmsh.model.occ
        tools = occ.addCylinder(0, 0, 8, 0, 0, 10, 5), occ.addCone(0, 0, 8, 0, 0, -3, 5, 0)
        occ.cut([(3, occ.addCylinder(0, 0, 0, 0, 0, 16, 10))], [(3, tool) for tool in tools])
        occ.synchronize()
        write_quietly(gmsh, path := tmp_path / "cup.step")
    cone = next(face["face"] for face in borelife.inspect(path)["faces"] if face["shape"] == "cone")
    grid, _, radii = mesh_solid(path, 1, corners=[Corner(((0, 5, 8),), 2)])
    assert (radii, grid.points[grid.groups[TIPS].nodes].round(6).tolist()) == ((2,), [[0, 0, 5]])
    model = loaded(outside_of(path, grid, 1, is_solid=True)[0], {"radius": 5}, {"face": cone})
    assert thrust(model) == pytest.approx([0, 0, -25 * math.pi], abs=0.5)


def test_a_groove_round_a_spool_is_no_passage(tmp_path):
    with gmsh_session() as gmsh:
        occ = gmsh.model.occ
        lands = [(3, occ.addCylinder(0, 0, z, 0, 0, 10, 30)) for z in (0, 13)]
        spool = occ.fuse([(3, occ.addCylinder(0, 0, 0, 0, 0, 23, 22))], lands)[0]
        occ.cut(spool, [(3, occ.addCylinder(0, 0, 0, 0, 0, 18, 5)), (3, occ.addCylinder(0, 0, 5, 40, 0, 0, 2))])
        occ.synchronize()
        write_quietly(gmsh, tmp_path / "spool.step")
    (passage,) = borelife.inspect(tmp_path / "spool.step")["passages"]
    assert [each["diameter"] for each in passage["openings"]] == pytest.approx([10, 4], rel=0.01)


def test_a_plugged_tube_bears_lames_stresses(tmp_path):
    model = tube(40, 50, 12, 8, None)
    write_msh(tmp_path / "tube.msh", model.mesh, model.surfaces)
    assert [each["oil_at"] for each in borelife.inspect(tmp_path / "tube.msh")["passages"]] == [[0, 0, 6]]
    part = {"kind": "file", "path": tmp_path / "tube.msh", "roughness_rz": 2, "balanced": True}
    part["pressures"] = [{"oil_at": [0, 0, 6], "plugged": True}]
    result = borelife.run({"part": part, "material": {"name": "St52"}, "load": {"pressure": 10, "proof_pressure": 15}})
    assert result.zones["spot_1"].stress_per_load == pytest.approx(41 / 9, rel=0.01)
    assert result.proof_safety == pytest.approx(350 / (15 * math.sqrt(3) * 25 / 9), rel=0.01)
    assert result.source["wetted"][0]["area"] == pytest.approx(80 * math.pi * 12, rel=0.001)
