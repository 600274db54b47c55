"""One mesh of a user's part, checked, loaded and solved."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from borelife.basics.errors import InputError
from borelife.case.part import Solver
from borelife.hotspots.spot import AT_A_SUPPORT
from borelife.mesh.bodies import parted
from borelife.mesh.numbers import distinct
from borelife.parts.file.corners import SHARP
from borelife.parts.file.faces import Outside
from borelife.parts.file.finishes import finishes_of
from borelife.parts.file.freedom import check_held
from borelife.parts.file.keys import FilePart
from borelife.parts.file.loading import model_of, unsettled_by_supports
from borelife.parts.file.solution import FileSolution
from borelife.parts.file.tetrahedra import check_sound, repaired, split
from borelife.parts.file.tips import blunted
from borelife.readers.grid import Grid
from borelife.readers.refusal import reading
from borelife_geometry.model import Flags

MOST_UNKNOWNS = 3_000_000


def outside_of(path: Path, grid: Grid, scale: float, is_solid: bool) -> tuple[Outside, int]:
    """Of a mesh to solve, with the count of elements that had to be mended."""
    nodes = np.concatenate([block.ravel() for block in grid.blocks])
    _check_size(path, 3 * len(distinct(nodes[nodes >= 0])))
    with reading(path):
        found = split(grid, scale)
        _check_size(path, found.mesh.points.size)
        mesh, mended = repaired(found.mesh)
        check_sound(mesh)
    moved = np.flatnonzero((mesh.points != found.mesh.points).any(axis=1))
    return Outside(replace(found, mesh=mesh), grid.groups, is_solid, moved), mended


def _check_size(path: Path, unknowns: int) -> None:
    if unknowns > MOST_UNKNOWNS:
        raise InputError(
            f"{path}: makes {unknowns:,} unknowns as quadratic tetrahedra, over the limit of {MOST_UNKNOWNS:,}. "
            "Coarsen it away from the hot spots, or solve it elsewhere and give the result."
        )


def solved_on(part: FilePart, grid: Grid, outside: Outside, solve: Solver) -> FileSolution:
    model, finishes = model_of(part, outside), finishes_of(part, outside)
    check_held(model, part.balanced)
    origins = parted(model)[1]
    causes = {
        SHARP: at_corners(outside)[origins],
        AT_A_SUPPORT: unsettled_by_supports(model, outside)[origins],
        "it lies where two materials meet": np.bincount(origins)[origins] > 1,
    }
    sources = outside.split.sources[origins]
    numbers = np.where(sources >= 0, grid.numbers[sources], -1)
    field = blunted(solve(lambda: model).field, outside)
    return FileSolution(field, part, outside.facets, finishes, (causes, causes), numbers=numbers)


def at_corners(outside: Outside) -> Flags:
    return np.isin(np.arange(len(outside.split.mesh.points)), outside.inner_corners)
