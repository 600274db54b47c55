"""A solid's first mesh, made while the rest of the program loads."""

from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from typing import TYPE_CHECKING

from borelife.basics.progress import Progress
from borelife.case.case import Case
from borelife.case.part import Solver
from borelife.case.settings import COARSENESS
from borelife.parts.file.keys import FilePart, file_of
from borelife.readers.step import mesh_solid

if TYPE_CHECKING:
    from borelife.parts.file.solution import FileSolution


def started_solid(case: Case, part: FilePart, solve: Solver, progress: Progress) -> "FileSolution":
    progress("meshing")
    with ThreadPoolExecutor(1) as meanwhile:
        meanwhile.submit(_load)
        first = mesh_solid(file_of(part), COARSENESS[case.mesh.accuracy])  # on this thread, which Ctrl-C reaches

    from borelife.parts.file.solid import solution_of_solid

    return solution_of_solid(case, part, first, solve, progress)


def _load() -> None:
    # The mesher may import this too, and must then wait: two threads that enter SciPy apart can find it half made.
    import_module("borelife_geometry.filling")
    import_module("borelife.parts.file.solid")
    import_module("borelife.elasticity.two_levels")
