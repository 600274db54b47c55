"""The stages, one after another. Each is imported when its turn comes, so that bad input is refused at once."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from borelife.case.case import Case
from borelife.case.known_stress import KnownStress
from borelife.case.reading import CaseSource, Overrides, read_case
from borelife.result.folder import check_result_folder, read_folder, write_folder
from borelife.result.record import Result

if TYPE_CHECKING:
    from borelife.elasticity.field import Field
    from borelife.hotspots.spot import HotSpot

Progress = Callable[[str], None]


def run(
    case: CaseSource,
    overrides: Overrides = (),
    *,
    out: str | os.PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Result:
    """Take a case from its dimensions to its endurance limit and life.

    `case` and `overrides` are as for `read_case`. The folder `out` gets result.json, field.vtu and report.html.
    `progress` is called with a few words as each stage starts.

    Bad input raises `InputError`, before any meshing.
    """
    filled = read_case(case, overrides)._filled()
    if out is not None:
        check_result_folder(Path(out))

    from borelife.fatigue.methods import METHODS
    from borelife.result.assemble import assemble
    from borelife.result.findings import Findings

    tell = progress or (lambda _: None)
    method = METHODS[filled.fatigue.method](filled)
    field, spots = _hot_spots(filled, tell)
    assessment = method.assess({name: spot for name, spot in spots.items() if spot.converges})
    findings = Findings(assemble(filled, spots, assessment), spots, method, assessment.verdicts, field)
    if out is not None:
        tell("writing the report")
        from borelife.report.page import report_files

        write_folder(Path(out), findings.result, findings.stored_field, report_files(findings))
    return findings.result if field is None else replace(findings.result, _field=findings.solved_field)


def read_result(folder: str | os.PathLike[str]) -> Result:
    """The result that `run` stored in a folder, with its field for `Result.plot`."""
    return read_folder(Path(folder))


def export(case: CaseSource, path: str | os.PathLike[str], overrides: Overrides = ()) -> None:
    """Write the whole part as `.step`, or its mesh as `.msh`, `.vtu` or a CalculiX deck `.inp`."""
    filled = read_case(case, overrides)._filled()

    from borelife.exchange.formats import export_part

    export_part(filled, Path(path))


def _hot_spots(case: Case, progress: Progress) -> tuple["Field | None", dict[str, "HotSpot"]]:
    if isinstance(case.part, KnownStress):
        from borelife.fatigue.given import given_spot

        return None, {"given": given_spot(case.part)}

    progress("meshing")
    from borelife.elasticity.solve import solve
    from borelife.elasticity.stiffness import elastic
    from borelife.geometry.parts import model_of
    from borelife.hotspots.find import find_hot_spots

    material = elastic(case.material)
    model = model_of(case)
    progress(f"solving, with {len(model.mesh.cells):,} elements" + (" in half a sector" if model.sectors else ""))
    field = solve(model, material, case.mesh.symmetry)
    progress("finding the hot spots")
    return field, find_hot_spots(field)
