"""Compiled loops that are stored as machine code."""

import subprocess
import sys

import numpy as np
import pytest

from borelife.basics import standalone
from borelife.basics.standalone import Loop
from support import ROOT

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere Numba runs every loop")
MODULE = """
import sys
import numpy as np
from borelife.basics.standalone import standalone

@standalone
def _part(value: float) -> float:
    return {factor} * value

@standalone
def total(values: np.ndarray) -> float:
    return _part(values[0]) + values[1]

total.kernel.__module__ = "borelife.made_up"
print(total(np.array([3.0, 1.0])), "numba" in sys.modules)
"""


def weighted(tables: tuple, row: int, scale: float, is_negated: bool, out: np.ndarray) -> int:
    values, (counts, flags) = tables
    for column in range(values.shape[2]):
        out[column] = (-scale if is_negated else scale) * values[1, row, column] * counts[column] * flags[column]
    return values.size - row


def refusing(values: np.ndarray) -> None:
    if values[0]:
        raise ValueError("no")


def turning(angle: float) -> float:
    return np.cos(angle)


def allocating(count: int) -> float:
    return np.ones(count).cumsum()[-1]


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "loops"))


@pytest.mark.parametrize("is_stored", [pytest.param(True, marks=on_linux), False])
def test_every_kind_of_argument_arrives(monkeypatch, is_stored):
    monkeypatch.setattr(standalone, "_IS_TESTED", is_stored)
    loop, counts, flags = Loop(weighted), np.array([2, 3, 4, 250], np.uint8), np.array([True, False, True, True])
    for precision, row, is_negated in (np.float32, -1, True), (float, np.int32(1), False):
        values, out = np.arange(24, dtype=precision).reshape(2, 3, 4), np.empty(4)
        assert loop((values, (counts, flags)), row, 0.5, is_negated, out) == 24 - row
        assert np.array_equal(out, (-0.5 if is_negated else 0.5) * values[1, row] * counts * flags)


@on_linux
def test_a_loop_that_fails_or_is_given_a_view_says_so(tmp_path):
    loop = Loop(refusing)
    assert loop(np.zeros(2)) is None
    assert [file.stat().st_size > 100 for file in (tmp_path / "loops").iterdir()] == [True]
    with pytest.raises(RuntimeError, match="refusing failed"):
        loop(np.ones(2))
    with pytest.raises(ValueError, match="contiguous"):
        loop(np.zeros(4)[::2])


def test_numba_runs_a_loop_that_cannot_do_without_it():
    assert Loop(allocating)(7) == 7


@on_linux
def test_only_a_run_that_finds_no_sound_and_current_code_compiles_and_says_so(tmp_path):
    def run():
        done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
        return done.stdout.strip(), done.stderr.count("compiling")

    (script := tmp_path / "made_up.py").write_text(MODULE.format(factor=2))
    assert [run(), run()] == [("7.0 True", 1), ("7.0 False", 0)]
    script.write_text(MODULE.format(factor=3))
    assert run() == ("10.0 True", 1)
    (stored,) = (tmp_path / "loops").iterdir()
    stored.write_bytes(stored.read_bytes()[:-9])
    assert run() == ("10.0 True", 1)


def test_a_sweep_says_once_that_its_workers_compile():
    arguments = "sweep", ROOT / "meshes/three-bores.toml", "--vary", "part.bottom_radius=3,4"
    command = [sys.executable, "-m", "borelife", *arguments, "--set", "mesh.accuracy=draft"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("compiling")) == (0, 1)


@on_linux
def test_what_the_linker_must_find_is_read_from_the_object_itself():
    """The module declares no cosine, only LLVM's own name for it."""
    from borelife.basics.machine_code import _undefined, machine_code

    assert [*_undefined(machine_code(Loop(turning), ("d",)))] == ["cos"]
