"""What each format and library means by its data, where a plain reading would give a wrong figure."""

import os
import shutil
import subprocess
import sys

import gmsh
import h5py
import meshio
import numpy as np
import pytest
import pyvista

import borelife
from borelife import InputError
from borelife.parts.file.results import stress_array, stress_at_nodes
from borelife.readers.companions import with_companions
from borelife.readers.formats import read_grid
from borelife.readers.grid import EDGES
from borelife.readers.step import mesh_solid
from borelife_geometry.session import gmsh_session, write_quietly

POINTS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1.0]])
CUBE = np.array([[x, y, z] for z in (0.0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
NODES = "*Node\n" + "".join(f"{k}, {x}, {y}, {z}\n" for k, (x, y, z) in enumerate(POINTS, 1))
MESH = NODES + "*Element, type=C3D4, elset=Both\n1, 1, 2, 3, 4\n2, 2, 3, 4, 5\n"


def read(path, text):
    path.write_text(text)
    return read_grid(path)


@pytest.mark.parametrize(
    ("system", "second", "fourth"),
    [
        ("5., 6., 7.\n", [6, 6, 7], [5, 6, 8]),
        ("5., 6., 7., 5., 8., 9.\n", [5, 7, 7], [5, 6, 8]),
        ("5., 6., 7., 5., 8., 7.\n5., 9., 9.\n", [5, 7, 7], [6, 6, 7]),
        ("5., 6., 7.\n*System\n", [1, 0, 0], [0, 0, 1]),
    ],
)
def test_nodes_in_a_local_system(tmp_path, system, second, fourth):
    grid = read(tmp_path / "a.inp", f"*System\n{system}{MESH}")
    assert grid.points[[1, 3]] == pytest.approx(np.array([second, fourth]))


def assembly(placing="", more=""):
    return (
        f"*Part, name=Unused\n{MESH.replace('1.0', '2.0')}*End Part\n"
        "*Part, name=Tool\n*Node\n1, 9, 9, 9\n2, 8, 8, 8\n*Element, type=B31\n1, 1, 2\n*End Part\n"
        f"*Part, name=Body\n{MESH}*Nset, nset=Set-1, generate\n1, 5, 1\n*Nset, nset=Tip\n5,\n*End Part\n"
        f"*Assembly, name=A\n*Instance, name=Body-1, part=Body\n{placing}*End Instance\n"
        f"*Instance, name=Tool-1, part=Tool\n*End Instance\n{more}*End Assembly\n"
    )


def test_an_assembly_has_names_and_numbers_of_its_own(tmp_path):
    more = (
        "*Node\n1, 4, 4, 4\n*Nset, nset=Point\n1,\n*Nset, nset=Set-1, instance=Body-1\n1, 2, 3\n"
        "*Nset, nset=Set-1, instance=Tool-1, generate\n1, 4\n*Nset, nset=Mixed\nBody-1.Tip, Body-1.2, Tool-1.1\n"
        "*Elset, elset=_S, internal, instance=Body-1\n1,\n*Surface, type=ELEMENT, name=Oil\n_S, S1\n"
    )
    grid = read(tmp_path / "a.inp", assembly(more=more))
    nodes = {name: group.nodes.tolist() for name, group in grid.groups.items() if len(group.nodes)}
    assert nodes == {"Body-1.Set-1": [0, 1, 2, 3, 4], "Tip": [4], "Set-1": [0, 1, 2], "Mixed": [4, 1]}
    assert (grid.groups["Oil"].polygons.tolist(), grid.groups["Both"].cells.tolist()) == ([[0, 1, 2, 2]], [0, 1])
    assert grid.points == pytest.approx(POINTS)
    assert "B31" in grid.notes[0]


def test_an_instance_is_shifted_and_then_turned(tmp_path):
    grid = read(tmp_path / "a.inp", assembly("10., 0., 0.\n10., 0., 0., 10., 0., 1., 90.\n"))
    assert grid.points[:3] == pytest.approx(np.array([[10, 0, 0], [10, 1, 0], [9, 0, 0]]))


def test_a_surface_without_sides_and_the_nodes_of_elements(tmp_path):
    read(tmp_path / "a.inp", MESH + "*Surface, name=All\nBoth,\n*Elset, elset=E\n2\n*Nset, nset=N, elset=E\n")
    found = borelife.inspect(tmp_path / "a.inp")
    assert (len(found["groups"]["All"]["faces"]), found["groups"]["N"]["nodes"]) == (6, 4)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.inp", MESH + "*Elgen\n1, 2\n", r"by \*ELGEN"),
        ("a.inp", assembly(more="*Instance, name=Body-2, part=Body\n*End Instance\n"), "Body-1, Body-2"),
        ("a.inp", "*System\n0, 0, 0, 0, 0, 1\n" + MESH, r"\*SYSTEM that cannot be read"),
        ("a.inp", "*Node\0\n1", "is not text"),
        ("a.bdf", "GRID\0\n1", "is not text"),
    ],
)
def test_refusals(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path / name, text)


def test_an_included_file_may_name_its_neighbour(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/b.inp").write_text("*INCLUDE, INPUT=c.inp\n")
    (tmp_path / "sub/c.inp").write_text(MESH)
    assert len(read(tmp_path / "a.inp", "*INCLUDE, INPUT=sub/b.inp\n").points) == 5
    assert with_companions(tmp_path / "a.inp")[-1] == tmp_path / "sub/c.inp"


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX (ccx) is not installed")
def test_a_mode_is_not_taken_for_the_last_load(tmp_path):
    (tmp_path / "a.inp").write_text(
        f"{MESH}*MATERIAL,NAME=M\n*ELASTIC\n2e5,0.3\n*DENSITY\n8e-9\n*SOLID SECTION,ELSET=Both,MATERIAL=M\n"
        "*BOUNDARY\n1,1,3\n2,1,3\n3,1,3\n*STEP\n*STATIC\n*CLOAD\n5,3,1\n*EL FILE\nS\n*END STEP\n"
        "*STEP\n*FREQUENCY\n1\n*EL FILE\nS\n*END STEP\n"
    )
    subprocess.run(["ccx", "a"], cwd=tmp_path, check=True, capture_output=True, timeout=60)
    grid = read_grid(tmp_path / "a.frd")
    assert (stress_array(grid, None, None).step, grid.notes[0][:18]) == (1, "Left out its steps")


@pytest.mark.parametrize("binary", [False, True])
def test_groups_of_an_old_msh_may_share_an_entity_and_an_element(tmp_path, binary):
    cells = [("triangle", [[0, 1, 2], [0, 1, 3]]), ("tetra", [[0, 1, 2, 3], [1, 2, 3, 4], [1, 2, 3, 4]])]
    tags = {"gmsh:physical": [[1, 2], [3, 3, 4]], "gmsh:geometrical": [[0, 0], [1, 1, 1]]}
    meshio.Mesh(POINTS, cells, cell_data=tags).write(tmp_path / "a.msh", "gmsh22", binary=binary)
    grid = read_grid(tmp_path / "a.msh")
    assert grid.blocks[0].tolist() == [[0, 1, 2, 3], [1, 2, 3, 4]]
    assert {name: each.polygons.tolist() or each.cells.tolist() for name, each in grid.groups.items()} == {
        "surface_1": [[0, 1, 2, 2]],
        "surface_2": [[0, 1, 3, 3]],
        "volume_3": [0, 1],
        "volume_4": [1],
    }


def test_six_components_without_names_in_med(tmp_path):
    stress = np.tile([1.0, 2, 3, 4, 6, 5], (5, 1))
    meshio.Mesh(POINTS, [("tetra", [range(4)])], point_data={"stress": stress}).write(tmp_path / "a.med")
    array = stress_array(read_grid(tmp_path / "a.med"), None, None)
    assert stress_at_nodes(array, None)[0].tolist() == [1, 2, 3, 4, 5, 6]


def test_a_lagrange_hexahedron_is_a_solid(tmp_path):
    centres = 0.5 + np.vstack([np.kron(np.eye(3), [[-0.5], [0.5]]), np.zeros(3)])
    points = np.vstack([CUBE, CUBE[EDGES[8]].mean(axis=1), centres])
    pyvista.UnstructuredGrid([27, *range(27)], [72], points).save(tmp_path / "a.vtu")
    assert borelife.inspect(tmp_path / "a.vtu")["volume"] == pytest.approx(1)


def test_solids_of_another_shape_leave_no_hole(tmp_path):
    pyvista.UnstructuredGrid([4, 0, 1, 3, 4, 8, *range(8)], [10, 41], CUBE).save(tmp_path / "a.vtu")
    with pytest.raises(InputError, match="VTK type 41"):
        read_grid(tmp_path / "a.vtu")


@pytest.mark.parametrize(
    ("stresses", "nodes", "shared"),
    [([1, 3], 5, 2), ([1, 1, 1], 6, 1), ([1, 3, 3], 9, 1)],
    ids=["cells", "pieces", "bodies"],
)
def test_copies_of_nodes_are_joined_but_not_bodies_that_touch(tmp_path, stresses, nodes, shared):
    points = np.vstack([POINTS[:4], POINTS[1:], [2, 2, 0]])
    cells = np.array([[0, 1, 2, 3], [4, 5, 6, 7], [4, 5, 7, 8]])[: len(stresses)]
    mesh = pyvista.UnstructuredGrid({pyvista.CellType.TETRA: cells}, points)
    mesh["stress"] = np.outer(np.repeat(stresses[:2], [4, 5]), np.ones(6))
    mesh.save(tmp_path / "a.vtu")
    grid = read_grid(tmp_path / "a.vtu")
    assert (len(np.unique(grid.blocks[0])), grid.arrays[0].read()[1, 0]) == (nodes, shared)


def test_an_xdmf_with_tags_and_a_series_for_each_field(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.update(x=POINTS, cells=[[0, 1, 2, 3], [1, 2, 3, 4]], sides=[[0, 1, 2]], tags=[7], u=POINTS)
        file["sigma"] = np.outer([1, 3], np.eye(3).ravel())

    def item(name, shape):
        return f'<DataItem Dimensions="{shape}" Format="HDF">a.h5:/{name}</DataItem>'

    def series(name, centre, shape):
        field = f'<Attribute Name="{name}" Center="{centre}">{item(name, shape)}</Attribute>'
        step = f'<Grid GridType="Uniform"><xi:include xpointer="mesh"/><Time Value="2"/>{field}</Grid>'
        return f'<Grid GridType="Collection" CollectionType="Temporal">{step}</Grid>'

    grid = read(
        tmp_path / "a.xdmf",
        '<Xdmf Version="3.0" xmlns:xi="http://www.w3.org/2001/XInclude"><Domain><Grid GridType="Uniform">'
        f'<Topology TopologyType="tetrahedron">{item("cells", "2 4")}</Topology>'
        f'<Geometry GeometryType="XYZ">{item("x", "5 3")}</Geometry></Grid>'
        f'<Grid GridType="Uniform"><Topology TopologyType="triangle">{item("sides", "1 3")}</Topology>'
        f'<Attribute Name="tags" Center="Cell">{item("tags", "1 1")}</Attribute></Grid>'
        f"{series('sigma', 'Cell', '2 9')}{series('u', 'Node', '5 3')}</Domain></Xdmf>",
    )
    assert [(array.name, array.step, array.time) for array in grid.arrays] == [("sigma", 1, 2), ("u", 1, 2)]
    assert stress_at_nodes(stress_array(grid, None, None), None)[:, 0].tolist() == [1, 2, 2, 2, 3]


@pytest.mark.parametrize("form", ["XML", "Binary", "HDF"])
def test_an_xdmf_of_mixed_cells_from_another_folder(tmp_path, monkeypatch, form):
    monkeypatch.chdir(tmp_path)
    cells = [("line", [[0, 1]]), ("tetra", [[0, 1, 2, 3]]), ("triangle", [[0, 1, 2]]), ("tetra", [[1, 2, 3, 4]])]
    meshio.Mesh(POINTS, cells, cell_data={"p": [[9.0], [1.0], [9.0], [3.0]]}).write("a.xdmf", data_format=form)
    monkeypatch.chdir(tmp_path.parent)
    grid = read_grid(tmp_path / "a.xdmf")
    assert grid.blocks[0].tolist() == [[0, 1, 2, 3], [1, 2, 3, 4]]
    assert grid.arrays[0].read().ravel().tolist() == [1, 2, 2, 2, 3]


def test_xdmf_orders_six_components_only_in_a_tensor(tmp_path):
    mesh = meshio.Mesh(POINTS, [("tetra", [range(4)])], point_data={"stress": np.ones((5, 6))})
    mesh.write(path := tmp_path / "a.xdmf")
    grid = read(path, path.read_text().replace("Tensor6", "None"))
    with pytest.raises(InputError, match="order in stress is not known"):
        stress_at_nodes(stress_array(grid, None, None), None)


def test_a_callers_gmsh_options_change_no_solid_and_are_kept(tmp_path):
    def written(name):
        with gmsh_session() as own:
            own.model.occ.addBox(0, 0, 0, 1, 1, 1)
            own.model.occ.synchronize()
            write_quietly(own, tmp_path / name)
        return tmp_path / name

    plain = mesh_solid(written("a.step"), 3).grid
    with gmsh_session({"Geometry.OCCScaling": 1e-3, "Mesh.RecombineAll": 1, "Mesh.MeshSizeMax": 0.01}):
        gmsh.option.setString("Geometry.OCCTargetUnit", "M")
        gmsh.model.occ.importShapes(str(tmp_path / "a.step"))
        grid, volume, _ = mesh_solid(written("b.step"), 3)
        assert gmsh.option.getNumber("Geometry.OCCScaling") == 1e-3
        assert gmsh.option.getString("Geometry.OCCTargetUnit") == "M"
    assert (volume, grid.points.shape) == (pytest.approx(1), plain.points.shape)


@pytest.mark.skipif(os.name != "posix", reason="these signals are POSIX's")
def test_gmsh_in_a_thread_leaves_the_signals_as_they_were():
    script = """
import signal, threading
from borelife_geometry.session import gmsh_session
def mesh():
    with gmsh_session(): print("meshed")
signal.signal(signal.SIGHUP, signal.SIG_IGN)
signal.signal(signal.SIGTERM, lambda *_: print("handled"))
(thread := threading.Thread(target=mesh)).start()
thread.join()
for each in signal.SIGPIPE, signal.SIGHUP, signal.SIGTERM: signal.raise_signal(each)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stdout.split()) == (0, ["meshed", "handled"])
