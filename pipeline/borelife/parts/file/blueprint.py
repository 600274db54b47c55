"""A user's solid or mesh joins the stages at the mesh, and a solved result at the field."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from borelife.basics.errors import InputError
from borelife.basics.files import STEP, digest_of
from borelife.basics.progress import Progress
from borelife.case.case import Case
from borelife.case.keys import Number
from borelife.case.load import peak_of
from borelife.case.material import filled_material
from borelife.case.part import Blueprint, Facts, Loading, Solver
from borelife.case.table import refuse
from borelife.case.units import FORCE, STRESS
from borelife.parts.file.courses import check_courses, loading_of
from borelife.parts.file.keys import FilePart, file_of, label_of

if TYPE_CHECKING:
    from borelife.hotspots.survey import Solution


class FileBlueprint(Blueprint[FilePart]):
    keys = FilePart

    def filled(self) -> FilePart:
        solids = (replace(solid, material=filled_material(solid.material)) for solid in self.part.solids)
        return replace(self.part, solids=tuple(solids))

    def loading(self, case: Case) -> Loading:
        return loading_of(case, self.part)

    def check(self, case: Case) -> None:
        check_courses(case, self.part)
        if isinstance(stated := self.part.solved_load, str) and peak_of(case.load):
            key, quantity = ("force", FORCE) if case.load.force else ("pressure", STRESS)
            try:
                Number(quantity)(stated)
            except InputError:
                refuse("part.solved_load", f"{stated!r} is no {key}, but load.{key} is given. Change one.")

    def solution(self, case: Case, solve: Solver, progress: Progress) -> "Solution":
        if file_of(self.part).suffix.lower() in STEP:
            from borelife.parts.file.head_start import started_solid

            return started_solid(case, self.part, solve, progress)
        from borelife.parts.file.solving import solution_of

        return solution_of(case, self.part, solve, progress)

    def solve_inputs(self, case: Case) -> dict[str, Any]:
        """A solid is meshed more finely at its hot spots, which depend on how they are sought."""
        from borelife.parts.file.gauge import usual_gauge

        gauge = usual_gauge(case) if file_of(self.part).suffix.lower() in STEP else None
        finish = {"roughness_rz": self.part.roughness_rz} if self.part.finishes else {}
        return {"part": super().solve_inputs(case), "gauge": repr(gauge), **finish}

    def thickness(self) -> float | None:
        path = file_of(self.part)
        return _least_extent(path, digest_of(path)) if path.suffix.lower() in STEP else None

    def facts(self) -> Facts:
        inserts = tuple((label_of(solid), solid.material) for solid in self.part.solids)
        return Facts(inserts=inserts, file=file_of(self.part), is_elastic=self.part.solved_load is None)


@lru_cache(maxsize=64)
def _least_extent(path: Path, _digest: object) -> float:
    from borelife.readers.step import solid_extents

    return round(min(solid_extents(path)), 2)
