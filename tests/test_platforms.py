"""What other systems refuse: to replace a file that is open, or to write anywhere at all."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import scipy.linalg  # noqa: F401, for its BLAS
from threadpoolctl import threadpool_info, threadpool_limits

import borelife
from borelife.basics.threads import one_thread
from support import copy_of_source

CASE = "published-210.25"


@pytest.fixture
def in_use(monkeypatch):
    """Names of files that can be neither replaced nor deleted, as on Windows while another program has them open."""
    names = set()

    def guarded(act):
        def guard(*paths, **options):
            if any(Path(path).name in names and Path(path).exists() for path in paths):
                raise PermissionError(13, "Access is denied")
            return act(*paths, **options)

        return guard

    for act in "replace", "unlink":
        monkeypatch.setattr(os, act, guarded(getattr(os, act)))
    return names


@pytest.fixture
def plain_report(monkeypatch):
    """The pictures take most of a small study's time."""
    page = "written by borelife: {}".format
    monkeypatch.setattr("borelife.report.study_page.study_files", lambda study: {"report.html": page(study).encode()})


@pytest.mark.parametrize("name", ["table.csv", "report.html", "study.json"])
@pytest.mark.parametrize("study_of", [borelife.sweep, borelife.optimize])
def test_a_study_outlasts_a_file_that_is_open(tmp_path, in_use, plain_report, study_of, name):
    study_of(CASE, {"part.roughness_rz": [1, 2]}, out=tmp_path)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    in_use.add(name)
    study = study_of(CASE, {"part.roughness_rz": [4, 8]}, out=tmp_path)
    assert study.best["part.roughness_rz"] == 4
    assert f"open in another program or protected: {name}." in study.warnings[0]
    assert [path.name for path in tmp_path.iterdir() if path.read_bytes() == before[path.name]] == [name]
    in_use.clear()
    assert study_of(CASE, {"part.roughness_rz": [4, 8]}, out=tmp_path).warnings == study.warnings[1:]
    assert (tmp_path / name).read_bytes() != before[name]


def test_a_run_leaves_a_folder_whole_when_one_of_its_files_is_open(tmp_path, in_use, command):
    borelife.run(CASE, out=tmp_path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for name in "result.json", "report.html", "haigh.png":
        in_use.clear()
        in_use.add(name)
        status, _, errors = command("run", CASE, "--set", "load.pressure=21", "--out", tmp_path)
        assert (status, f"{name}: is open in another program" in errors) == (1, True)
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_compiled_loops_need_no_place_to_write(tmp_path):
    """A file stands where each folder would be made, which stops even the system's administrator."""
    environment = copy_of_source(tmp_path)
    for folder in [path.parent for path in tmp_path.rglob("__init__.py")]:
        (folder / "__pycache__").touch()
    (home := tmp_path / "home").touch()
    environment |= dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(home))
    script = """
import borelife, numpy
from borelife.hotspots.peaks import Relief
print(borelife.count([0, 5, 1, 3, 0]).to_dict()["cycles"][0])
print(Relief(numpy.arange(2)[None], numpy.array([1.0, 2.0]), numpy.array([[0, 1]])).summit([numpy.arange(2)]))
"""
    found = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
    assert found.splitlines() == [str(borelife.count([0, 5, 1, 3, 0]).to_dict()["cycles"][0]), "(0, 1)"]


@pytest.mark.skipif(sys.platform != "linux", reason="the wheels of other systems may bring no OpenBLAS")
def test_a_small_job_gets_one_thread_of_each_blas():
    def threads():
        return [pool["num_threads"] for pool in threadpool_info() if "scipy_openblas" in pool["filepath"]]

    with threadpool_limits(2), one_thread():
        assert threads() == [1, 1]  # NumPy's and SciPy's
