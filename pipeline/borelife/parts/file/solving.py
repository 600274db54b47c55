"""A user's result or mesh, brought to a solution."""

import math
from dataclasses import replace

import numpy as np

from borelife.basics.cautions import Caution
from borelife.basics.progress import Progress
from borelife.case.case import Case
from borelife.case.part import Solver
from borelife.hotspots.spot import SEEMING_SUPPORT
from borelife.parts.file.bodies import check_load_path
from borelife.parts.file.corners import SHARP
from borelife.parts.file.examination.resolution import is_first_order
from borelife.parts.file.examined import examined
from borelife.parts.file.finishes import finishes_of
from borelife.parts.file.keys import FilePart, file_of, length_scale, solved_load
from borelife.parts.file.meshed import at_corners, outside_of, solved_on
from borelife.parts.file.results import field_of, unsettled_in_result
from borelife.parts.file.sectors import sector_cutting
from borelife.parts.file.solution import FileSolution
from borelife.parts.file.source import described
from borelife.readers.formats import read_grid
from borelife.readers.grid import Grid
from borelife.readers.refusal import reading

_FOREIGN = "The stress is the file's own, taken to be elastic, and nothing is known of its mesh error."


def solution_of(case: Case, part: FilePart, solve: Solver, progress: Progress) -> FileSolution:
    path = file_of(part)
    progress("reading the file")
    grid = read_grid(path)
    if grid.units:
        stress_unit = part.stress_unit or (grid.units[1] if part.solved_load else None)
        part = replace(part, length_unit=part.length_unit or grid.units[0], stress_unit=stress_unit)
    if part.solved_load is not None:
        return _of_result(case, part, grid)
    outside, mended = outside_of(path, grid, length_scale(part), is_solid=False)
    doubts = check_load_path(part, grid, outside)
    doubts += [f"{mended:,} elements were folded over, and their edges were made straight."] * bool(mended)
    return described(solved_on(part, grid, outside, solve), grid, outside, {}, doubts)


def _of_result(case: Case, part: FilePart, grid: Grid) -> FileSolution:
    is_pressure = case.load.force is None
    with reading(file_of(part)):
        found = examined(part, grid, is_pressure)
    outside, sector, doubts = found.solved.outside, found.sector, found.doubts
    if sector:
        note = f"It is a slice of {math.degrees(sector.angle):.3g}°, and was completed to the whole ring."
        grid, part = replace(grid, notes=(*grid.notes, note)), replace(part, recurs=max(1, part.recurs // sector.count))
    field, sources = field_of(part, found.instants, found.static, is_pressure), outside.split.sources
    causes = (
        {SHARP: at_corners(outside), SEEMING_SUPPORT: unsettled_in_result(each, outside)}
        for each in (field, field.negated())
    )
    numbers, said = np.where(sources >= 0, grid.numbers[sources], -1), (Caution("source", _FOREIGN, "note"),)
    faces = outside.facets, finishes_of(part, outside)
    solution = FileSolution(field, part, *faces, tuple(causes), sources >= 0, numbers, None, said, is_first_order(grid))
    spots = solution.relief(case)[0].values()
    peak = max((spot.stress_per_load for spot in spots), default=0) * solved_load(part)
    if part.stress_unit is None and peak > 2e4 and not any("stress_unit" in doubt for doubt in doubts):
        doubts.insert(0, "The stress is taken to be in MPa, and is far too high for that. Set part.stress_unit.")
    if part.stress_unit in ("psi", "ksi") and part.length_unit is None:
        doubts.append(f"The lengths are taken as mm, though the stress is in {part.stress_unit}. Set part.length_unit.")
    top = next((spot.node for spot in spots if spot.converges), None)
    if part.recurs == 1 and top is not None and (sector := sector_cutting(found.solved, top)):
        doubts.append(
            f"The model seems to be a sector of {math.degrees(sector.angle):.3g}°, whose notch runs on beyond its "
            f"cuts. The whole part's limit is up to a tenth lower: set part.recurs = {sector.count}."
        )
    return described(solution, grid, outside, found.taken, doubts)
