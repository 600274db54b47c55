"""What keeps a run short, by counts and never by the clock."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import borelife
from borelife.basics import memory
from borelife.case.case import filled
from borelife.elasticity import solve
from borelife.reuse import Together
from borelife.stages import solved
from borelife_geometry import tetrahedra
from support import block_volume, model_of, small_cylinder, volume


def counted(monkeypatch, module, name):
    calls, original = [], getattr(module, name)
    monkeypatch.setattr(module, name, lambda *given, **named: calls.append(given) or original(*given, **named))
    return calls


def test_a_block_imports_no_library_that_it_can_do_without():
    script = """
import sys, borelife
borelife.run("block-210.25", {"mesh.accuracy": "draft"})
print(*sys.modules)
import numpy
numpy.testing.assert_equal(numpy.testing.__name__, sys.modules["numpy.testing"].__name__)
"""
    borelife.run("block-210.25", {"mesh.accuracy": "draft"})  # which compiles, if none has yet
    loaded = set(subprocess.check_output([sys.executable, "-c", script], text=True).split())
    heavy = {"scipy.special", "scipy.spatial", "scipy.optimize", "numpy.f2py", "meshio", "matplotlib", "PIL"}
    heavy |= {"numba"} if sys.platform == "linux" else set()
    assert "scipy.sparse" in loaded and not heavy & loaded
    assert not {"borelife.studies.api", "borelife.tables.signal"} & loaded


def test_the_studies_load_when_they_are_asked_for():
    script = "import borelife; print(*dir(borelife)); from borelife import *; print(sweep.__module__)"
    *names, home = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert set(borelife.__all__) <= set(names) and home == "borelife.studies.api"
    assert not hasattr(borelife, "plan_of")


def test_a_folded_sliver_is_peeled_off_and_leaves_the_block_whole(monkeypatch):
    meshings, peeled = counted(monkeypatch, tetrahedra, "generated"), counted(monkeypatch, tetrahedra, "_peel")
    case = filled(borelife.read_case("block-210.25"))
    mesh = model_of(case).mesh
    if not peeled:
        pytest.skip("this build of gmsh folds no cell of the example")
    assert len(meshings) == 1
    assert 14 * volume(mesh) == pytest.approx(block_volume(case.part), rel=1e-4)
    sides = np.unique(mesh.face_nodes(mesh.boundary())[:, 3:], return_counts=True)[1]
    assert (sides == 2).all()  # the surface is closed


@pytest.mark.parametrize(("seal", "other"), [("none", "washer"), ("washer", "none")])
def test_one_solve_gives_a_cylinder_with_and_without_its_washer(monkeypatch, seal, other):
    monkeypatch.setitem(borelife.case.settings.COARSENESS, "draft", 2.5)
    case = small_cylinder(part__seal=seal, load__port_force=[0, 900, 400])
    cases, together = [case, replace(case, part=replace(case.part, seal=other))], Together()
    alone, solves = [solved(each).field for each in cases], counted(monkeypatch, solve, "solve")
    fields = together.first(cases[0], lambda _: None).field, together.later(cases[1], lambda _: None).field
    assert len(solves) == 1
    assert not np.allclose(alone[0].stress, alone[1].stress, atol=0.1)
    for field, expected in zip(fields, alone, strict=True):
        assert np.allclose(field.stress, expected.stress, atol=1e-5) and np.array_equal(field.oil, expected.oil)
        assert [each.surface for each in field.model.pressures] == [each.surface for each in expected.model.pressures]
        assert field.model.forces == expected.model.forces


@pytest.mark.skipif(sys.platform != "linux", reason="only glibc is told to keep its memory")
@pytest.mark.parametrize("setting", [("MALLOC_ARENA_MAX", "4"), ("GLIBC_TUNABLES", "glibc.malloc.arena_max=4")])
def test_a_users_own_heap_settings_are_kept(monkeypatch, setting):
    monkeypatch.setenv(*setting)
    opened = counted(monkeypatch, memory.ctypes, "CDLL")
    memory.keep_memory()
    assert not opened


def test_the_mesher_of_a_solid_leaves_scipy_to_the_thread_that_loads_it_meanwhile():
    script = "import sys, borelife.parts.file.head_start; print('scipy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
