"""One case, from the user's input to a result or a file."""

import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from borelife.basics.files import check_picture, replacing
from borelife.basics.progress import Progress, silently
from borelife.case.case import Case, filled
from borelife.case.part import facts_of
from borelife.case.reading import CaseSource, Overrides, read_case
from borelife.parts.file.keys import shipped_or_own
from borelife.result.folder import check_result_folder, read_folder, write_folder
from borelife.result.levers import Levers
from borelife.result.record import Result
from borelife.reuse import Together, stored_or_solved
from borelife.stages import duty_for, prepare, rate

if TYPE_CHECKING:
    from borelife.elasticity.field import Field
    from borelife.fatigue.assessor import Assessor
    from borelife.hotspots.spot import Survey
    from borelife.viewer.stored_field import StoredField


def run(
    case: CaseSource,
    overrides: Overrides = (),
    *,
    out: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
    levers: bool = False,
) -> Result:
    """Take a case from its dimensions to its endurance limit and life.

    `case` and `overrides` are as for `read_case`. The folder `out` gets result.json, field.vtu and report.html.
    `progress` is called with a few words as each stage starts. With `levers`, the result also says how the safety
    factor moves with each dimension, the roughness and the strength, and within the case's tolerances.

    Bad input raises `InputError`, before any meshing.
    """
    checked = read_case(case, overrides)
    if out is not None:
        check_result_folder(Path(out))
    tell, assessor = progress or silently, prepare(checked)
    case, together = assessor.duty.case, Together()
    first = None if out is None else together.first
    with _levers_started(checked, tell) if levers else nullcontext() as finish_levers:
        field, (survey,) = stored_or_solved(case, [assessor.gauge], tell, "kept" if out is None else "wanted", first)
        findings = rate(assessor, survey, field)
        if finish_levers:
            findings = replace(findings, result=replace(findings.result, levers=finish_levers(findings.result, survey)))
    if out is not None:
        findings = replace(findings, alternatives=dict(_alternatives(case, tell, together)))
        tell("writing the report")
        from borelife.report.page import report_files

        report = report_files(findings)
        write_folder(Path(out), findings.result, findings.stored_field, report)
    if field is None:
        return findings.result
    return replace(findings.result, _field=partial(_stored_field, assessor, survey, field))


def _stored_field(assessor: "Assessor", survey: "Survey", field: "Callable[[], Field]") -> "StoredField":
    """Rated again, since verdicts cannot be pickled and a result can."""
    return rate(assessor, survey, field).solved_field()


def read_result(folder: str | os.PathLike[str]) -> Result:
    """The result that `run` stored in a folder, with its field for `Result.plot`."""
    return read_folder(Path(folder))


def export(case: CaseSource, path: str | os.PathLike[str], overrides: Overrides = ()) -> None:
    """Write the whole part as `.step`, or its mesh as `.msh`, `.vtu` or a CalculiX deck `.inp`."""
    case = duty_for(filled(read_case(case, overrides))).case

    from borelife.exchange.formats import export_part

    export_part(case, Path(path))


def _levers_started(case: Case, progress: Progress) -> AbstractContextManager[Callable[[Result, "Survey"], Levers]]:
    from borelife.studies.levers import trial_of

    return trial_of(case).started(progress)


def _alternatives(case: Case, progress: Progress, together: Together) -> Iterator[tuple[str, Result]]:
    for label, part in facts_of(case.part).alternatives:
        progress(f"rating the report's comparison: {label.lower()}")
        assessor = prepare(replace(case, part=part))
        (survey,) = stored_or_solved(assessor.duty.case, [assessor.gauge], field_is="unwanted", solve=together.later)[1]
        yield label, rate(assessor, survey).result


def inspect(path: str | os.PathLike[str], *, plot: str | os.PathLike[str] | None = None) -> dict[str, Any]:
    """What a STEP solid, a mesh or a result holds. `plot` is a .png file to draw its faces into, with their numbers."""
    if plot is not None:
        check_picture(Path(plot))

    from borelife.parts.file.contents import contents

    found, outside = contents(shipped_or_own(path))
    if plot is not None:
        from borelife.pictures.labelled_faces import draw_faces

        with replacing(Path(plot)) as scratch:
            scratch.write_bytes(draw_faces(outside.split.mesh.points[outside.skin.nodes], outside.labels))
    return found
