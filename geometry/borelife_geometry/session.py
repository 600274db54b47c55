"""gmsh, imported late and used by one thread at a time, since its state is global."""

import ctypes
import os
import signal
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Gmsh = Any  # the module, which has no type information

_LOCK = threading.RLock()
_UNIT = "Geometry.OCCTargetUnit"
# gmsh's defaults for what would change a solid or its mesh, since a caller may have set others.
_DEFAULTS = {
    "General.AbortOnError": 2,
    "Geometry.OCCFixDegenerated": 0,
    "Geometry.OCCFixSmallEdges": 0,
    "Geometry.OCCFixSmallFaces": 0,
    "Geometry.OCCScaling": 1,
    "Geometry.OCCSewFaces": 0,
    "Geometry.Tolerance": 1e-8,
    "Geometry.ToleranceBoolean": 0,
    "Mesh.Algorithm": 6,
    "Mesh.HighOrderOptimize": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.Optimize": 1,
    "Mesh.OptimizeNetgen": 0,
    "Mesh.RecombineAll": 0,
    "Mesh.SecondOrderLinear": 0,
    "Mesh.Smoothing": 1,
    "Mesh.SubdivisionAlgorithm": 0,
}


class MeshingError(RuntimeError):
    """gmsh made no usable mesh."""


class UnfilledError(MeshingError):
    """The solids were read, and may be sound, but every means of meshing them failed."""


class GmshMissingError(MeshingError):
    """It cannot start."""


@contextmanager
def gmsh_session(options: Mapping[str, float] | None = None) -> Iterator[Gmsh]:
    """An empty gmsh model. A caller who is using gmsh too gets their model and options back afterwards."""
    gmsh = _import_gmsh()
    # One thread makes the mesh repeatable.
    wanted = {"General.Terminal": 0, "General.NumThreads": 1, **_DEFAULTS, **(options or {})}
    with _LOCK:
        borrowed = gmsh.isInitialized()
        if not borrowed:
            with _signals_kept():
                gmsh.initialize(readConfigFiles=False, interruptible=False)
        model, before = gmsh.model.getCurrent(), {name: gmsh.option.getNumber(name) for name in wanted}
        unit = gmsh.option.getString(_UNIT)
        try:
            gmsh.option.setString(_UNIT, "MM")  # for reading and writing STEP, the kernel keeps what it was told last
            for name, value in wanted.items():
                gmsh.option.setNumber(name, value)
            gmsh.model.add("borelife")
            yield gmsh
        except Exception as error:
            if type(error) is Exception:  # gmsh has no class of its own
                raise MeshingError(f"gmsh failed: {error}") from error
            raise
        finally:
            if borrowed:
                gmsh.model.remove()
                gmsh.model.setCurrent(model)
                gmsh.option.setString(_UNIT, unit)
                for name, value in before.items():
                    gmsh.option.setNumber(name, value)
            else:
                gmsh.finalize()


@contextmanager
def with_options(gmsh: Gmsh, options: Mapping[str, float]) -> Iterator[None]:
    before = {name: gmsh.option.getNumber(name) for name in options}
    try:
        for name, value in options.items():
            gmsh.option.setNumber(name, value)
        yield
    finally:
        for name, value in before.items():
            gmsh.option.setNumber(name, value)


@contextmanager
def _signals_kept() -> Iterator[None]:
    """gmsh resets them as it starts. A broken pipe would then kill the process, and so would a hang-up under nohup.

    This goes through Python's C interface, since `signal.signal` serves only the main thread.
    """
    handler_of = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    install = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(("PyOS_setsig", ctypes.pythonapi))
    numbers = [each for each in signal.Signals if each.name in ("SIGHUP", "SIGPIPE", "SIGQUIT", "SIGTERM")]
    handlers = {number: handler_of(number) for number in numbers}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            if handler_of(number) != handler:
                install(number, handler)


def write_quietly(gmsh: Gmsh, path: Path) -> None:
    with quietly():
        gmsh.write(str(path))


@contextmanager
def quietly() -> Iterator[None]:
    """OpenCASCADE prints its statistics to the process's standard output, whatever gmsh is told."""
    kept, sink = os.dup(1), os.open(os.devnull, os.O_WRONLY)
    try:
        os.dup2(sink, 1)
        yield
    finally:
        os.dup2(kept, 1)
        os.close(kept)
        os.close(sink)


def _import_gmsh() -> Gmsh:
    try:
        import gmsh
    except OSError as error:
        raise GmshMissingError(
            f"gmsh cannot start, as a system library is missing ({error}). On Debian or Ubuntu run: sudo apt-get "
            "install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libxrender1 libfontconfig1 libgomp1"
        ) from error
    except ImportError as error:
        raise GmshMissingError("gmsh is not installed. Run: pip install gmsh") from error
    return gmsh
