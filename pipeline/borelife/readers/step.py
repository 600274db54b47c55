"""A STEP solid as a grid. This imports no SciPy, so that it can mesh while that loads."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from borelife.basics.errors import InputError
from borelife.basics.files import read_start
from borelife.readers.grid import Grid, Unreadable
from borelife.readers.msh import from_gmsh
from borelife.readers.refusal import checked, reading
from borelife_geometry import files
from borelife_geometry.rounding import Corner
from borelife_geometry.session import UnfilledError

_LARGEST_STEP = 200_000_000
_PREFIXES = {"MILLI": "mm", "CENTI": "cm", "MICRO": "µm", "": "m"}


class MeshedSolid(NamedTuple):
    grid: Grid
    volume: float  # the exact one, of the file's own solid
    radii: tuple[float, ...]  # that the corners were rounded to; 0 where that failed


def mesh_solid(
    path: Path,
    coarseness: float,
    refinements: Sequence[files.Refinement] = (),
    with_care: bool = False,
    corners: Sequence[Corner] = (),
) -> MeshedSolid:
    text = _step_text(path)
    with reading(path):
        try:
            found = files.mesh_step(path, coarseness, refinements, with_care, corners)
        except UnfilledError as error:
            raise unmeshed(path, str(error)) from None
        note = f"The file's unit is {_step_unit(text)}; all lengths here are in mm."
        return MeshedSolid(replace(checked(from_gmsh(found)), notes=(note,)), sum(found.volumes), found.radii)


def solid_extents(path: Path) -> list[float]:
    _step_text(path)
    with reading(path):
        return files.extents_of(path)


def _step_text(path: Path) -> str:
    text = read_start(path, _LARGEST_STEP + 1, _LARGEST_STEP).decode("latin-1")
    with reading(path):
        if "ISO-10303-21" not in text[:1000] or "END-ISO-10303-21" not in text[-1000:]:
            raise Unreadable("is cut off, or is no STEP file")
    return text


def unmeshed(path: Path, cause: str) -> InputError:
    return InputError(
        f"{path}: could not be meshed, though the solid may be sound ({cause}). Try another mesh.accuracy, leave out "
        "its thinnest walls, gaps and slivers, or mesh it in another program and give that mesh."
    )


def _step_unit(text: str) -> str:
    context = re.search(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\s*\(\s*\(([^)]*)", text)
    for number in re.findall(r"#\d+", context[1]) if context else ():
        if (entity := re.search(rf"{number}\s*=([^;]*);", text)) and "LENGTH_UNIT" in entity[1]:
            if named := re.search(r"CONVERSION_BASED_UNIT\s*\(\s*'([^']{1,30})'", entity[1]):
                return named[1].lower()
            prefix = re.search(r"SI_UNIT\s*\(\s*\.?(\w*)", entity[1])
            return _PREFIXES.get(prefix[1], prefix[1].lower() + "metre") if prefix else "not known"
    return "not stated, and taken as mm"
