"""A STEP solid, meshed until its hot spots have settled."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from borelife.basics.errors import InputError
from borelife.basics.progress import Progress
from borelife.case.case import Case
from borelife.case.part import Solver
from borelife.case.settings import COARSENESS
from borelife.parts.file.corners import Sharp, account_of, sharp_corners, worth_rounding
from borelife.parts.file.faces import Outside
from borelife.parts.file.keys import FilePart, file_of
from borelife.parts.file.meshed import outside_of, solved_on
from borelife.parts.file.refining import Settling, finite_by_material
from borelife.parts.file.slivers import hidden_peaks
from borelife.parts.file.solution import FileSolution
from borelife.parts.file.source import described
from borelife.readers.grid import Grid, Unreadable
from borelife.readers.step import MeshedSolid, mesh_solid, unmeshed
from borelife_geometry.files import Refinement

_SETTLED = {"draft": (0.03, 3), "normal": (0.01, 5), "fine": (0.005, 6)}  # the doubt allowed, and the most meshes
_MOST_ROUNDINGS = 3  # meshes that are made only to round more corners


class _Attempt(NamedTuple):
    """One mesh of a solid, solved."""

    grid: Grid
    outside: Outside
    solution: FileSolution
    radii: tuple[float, ...]


def solution_of_solid(
    case: Case, part: FilePart, meshed: MeshedSolid, solve: Solver, progress: Progress
) -> FileSolution:
    """From its first mesh ever finer round its hot spots, until those that matter have settled, or a mesh fails."""
    allowed, most_meshes = _SETTLED[case.mesh.accuracy]
    refinements, settling, rounded, roundings = list[Refinement](), Settling(allowed), list[Sharp](), 0
    first = last = _solved_solid(case, part, refinements, rounded, solve, meshed)
    sharp: list[Sharp] = []
    while settling.meshes < most_meshes:
        spots, heights, field = last.solution.relief(case)
        if last is first and part.corner_radius is not None:
            sharp = sharp_corners(first.outside.facets, field, heights, part.corner_radius)
        hidden = list(hidden_peaks(last.outside.facets, field.model.mesh, heights, spots))
        more = worth_rounding([each for each in sharp if each not in rounded], spots) * (roundings < _MOST_ROUNDINGS)
        peaks = settling.peaks(field, spots)
        rated = {name for kin in finite_by_material(spots) for name in list(kin)[: part.hot_spots]}
        if not (rated.intersection(settling.unsettled(peaks)) or more or hidden):
            break
        refinements += [*settling.finer(peaks), *hidden, *(each.finer for each in more)]
        progress("rounding the sharp corners" if more else "meshing more finely at the hot spots")
        try:
            last = _solved_solid(case, part, refinements, rounded + more, solve)
        except (InputError, RuntimeError, MemoryError, np.linalg.LinAlgError) as error:
            advice = (
                f"The next, finer mesh failed ({_cause(error, file_of(part))}), so the result is the last good one's, "
                "whose stress may be well off. Try another mesh.accuracy."
            )
            settling, rounded = replace(settling, advice=advice), rounded + more
            last = last._replace(radii=last.radii + (0,) * len(more))
            break
        rounded, roundings = rounded + more, roundings + bool(more)
        settling = settling.onward(peaks, counts=not more)
    fillets, shortfalls = account_of(first.outside.facets, rounded, last.radii)
    taken = {"meshes": settling.meshes + roundings} | ({"rounded": tuple(fillets)} if part.corner_radius else {})
    solution = replace(last.solution, settling=settling, numbers=None, cautions=tuple(shortfalls))
    return described(solution, last.grid, last.outside, taken, [])


def _solved_solid(
    case: Case,
    part: FilePart,
    refinements: Sequence[Refinement],
    rounded: Sequence[Sharp],
    solve: Solver,
    meshed: MeshedSolid | None = None,
) -> _Attempt:
    """A mesh that proves unsound is our fault and not the file's, and is made again with more care."""
    corners = [each.corner for each in rounded]
    mesh = partial(mesh_solid, file_of(part), COARSENESS[case.mesh.accuracy], refinements, corners=corners)
    for with_care in False, True:
        grid, _, radii = mesh(with_care=True) if with_care else meshed or mesh()
        try:
            outside, _ = outside_of(file_of(part), grid, 1, is_solid=True)
        except InputError as error:
            if not isinstance(flaw := error.__context__, Unreadable):
                raise
        else:
            return _Attempt(grid, outside, solved_on(part, grid, outside, solve), radii)
    raise unmeshed(file_of(part), f"its mesh {flaw}")


def _cause(error: Exception, path: Path) -> str:
    """Its first sentence: the advice that follows is for a run that has no result."""
    if isinstance(error, MemoryError):
        return "the memory ran out"
    return str(error).removeprefix(f"{path}: ").partition(". ")[0]
