"""The one way from a case to its verdict: the solve, which is slow, the search for hot spots, and their rating.

Each stage is imported when its turn comes, so that bad input is refused at once.
"""

import json
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from borelife.basics.deferred import defer_numpy_tools
from borelife.basics.progress import Progress, silently
from borelife.case.case import Case, filled
from borelife.case.load import load_unit
from borelife.case.material import needed
from borelife.case.part import Mesher, blueprint_of, facts_of
from borelife.case.settings import is_on_planes

if TYPE_CHECKING:
    from borelife.elasticity.field import Field
    from borelife.fatigue.assessor import Assessor
    from borelife.fatigue.duty import Duty
    from borelife.hotspots.spot import Survey
    from borelife.hotspots.survey import Solution, Zoned
    from borelife.result.findings import Findings


def prepare(case: Case) -> "Assessor":
    """All that can be done and refused before the solve. Its `duty.case` is the case with everything written out."""
    case = filled(case)

    from borelife.fatigue.assessor import assessor_for

    defer_numpy_tools()
    assessor = assessor_for(duty_for(case))
    solve_inputs(assessor.duty.case)
    return assessor


def duty_for(case: Case) -> "Duty":
    from borelife.fatigue.duty import duty_of
    from borelife.histories.reading import history_of

    return duty_of(case, history_of(case))


def solve_inputs(case: Case) -> str | None:
    """All that the solve depends on, so that cases which agree in it may share one. None where nothing is solved."""
    if (own := blueprint_of(case.part).solve_inputs(case)) is None:
        return None
    keys = ("youngs_modulus", "poisson") if facts_of(case.part).is_elastic else ()
    elastic = [needed(case.material, key, "the solve") for key in keys]
    return json.dumps([own, load_unit(case.load), elastic, case.mesh.accuracy, case.mesh.symmetry])


def solved(case: Case, progress: Progress = silently) -> "Solution":
    return blueprint_of(case.part).solution(case, partial(_solver, case, progress), progress)


def solved_with_alternatives(case: Case, progress: Progress = silently) -> "list[Solution]":
    return blueprint_of(case.part).with_alternatives(case, partial(_solver, case, progress), progress)


def _solver(case: Case, progress: Progress, mesher: Mesher) -> "Zoned":
    with ThreadPoolExecutor(1) as meanwhile:
        meshed = meanwhile.submit(mesher)
        from borelife.elasticity.solve import solve
        from borelife.elasticity.stiffness import elastic_constants
        from borelife.hotspots.survey import Zoned

        if is_on_planes(case.fatigue):
            import_module("borelife.cycle.plane_search")

    model = meshed.result()
    share = {None: "", 1: " in half of it"}.get(model.sectors, " in half a sector")
    progress(f"solving, with {len(model.mesh.cells):,} elements{share}")
    return Zoned(solve(model, *elastic_constants(case), use_symmetry=case.mesh.symmetry))


def rate(assessor: "Assessor", survey: "Survey", field: Callable[[], "Field"] | None = None) -> "Findings":
    from borelife.fatigue.given import as_rated
    from borelife.result.assemble import assemble
    from borelife.result.findings import Findings

    survey, notes = as_rated(assessor.duty, survey)
    assessment = assessor.assess(survey, notes)
    return Findings(assemble(assessor.duty, survey, assessment), survey, assessor, assessment.verdicts, field)
