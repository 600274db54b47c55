"""`sweep` and `optimize`. What is heavy is imported when the input has been checked."""

import os
from collections.abc import Sequence
from pathlib import Path

from borelife.basics.errors import InputError
from borelife.case.keys import Number
from borelife.case.reading import CaseSource, Overrides
from borelife.case.units import LENGTH
from borelife.result.folder import JOURNAL
from borelife.result.study import Study
from borelife.studies.folder import (
    TABLE,
    check_study_folder,
    clear_summaries,
    read_study_folder,
    table_keeper,
    write_study,
)
from borelife.studies.journal import open_journal
from borelife.studies.plan import Designs, plan_of
from borelife.studies.pools import Resources
from borelife.studies.ranking import best_place, doubts, objective_of
from borelife.studies.timeout import TIMEOUT

Folder = str | os.PathLike[str]


def sweep(
    case: CaseSource,
    vary: Overrides = (),
    *,
    designs: Designs | None = None,
    decimal: str | None = None,
    overrides: Overrides = (),
    out: Folder | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    timeout: float = TIMEOUT,
    progress: bool = False,
) -> Study:
    """Every combination of the varied keys, as a table with a row for each design.

    `vary` maps dotted keys to their values: a list, or text such as "33:38:0.5". `designs` is a list of such keys with
    one value each, or a table file of them, whose `decimal` mark may be named. The folder `out` gets each design as it
    is finished, so that the same call later computes only what is missing. `timeout` is in seconds for one solve, and
    `progress` shows a bar.

    A design that is impossible, or whose solve fails, costs only its own row, whose `status` says why.
    """
    resources = Resources(workers=workers, scheduler=scheduler, timeout=timeout)
    plan = plan_of(case, vary, designs, overrides, decimal)
    if not plan.varied:
        raise InputError("nothing is varied. Give --vary KEY=VALUES, such as part.cylinders=5,7,9, or --designs FILE.")
    combinations, folder = plan.combinations(), _checked(out)
    if folder and isinstance(designs, str | os.PathLike) and Path(designs).resolve() == (folder / TABLE).resolve():
        raise InputError(
            f"{designs}: would be replaced by the results. Give it another name, or choose another folder."
        )

    from borelife.studies.evaluation import Evaluation, entry_of

    entries, base = [entry_of(plan, design) for design in combinations], entry_of(plan, {})
    if all(entry.refusal for entry in entries):
        raise InputError(f"no design of this sweep is possible. The first: {entries[0].refusal}")
    with open_journal(folder and folder / JOURNAL) as journal:
        evaluation = Evaluation(journal, resources, progress)
        keep = table_keeper(folder, plan.varied, lambda: [row for e in entries if (row := evaluation.row(e))])
        *rows, baseline = evaluation.rows([*entries, base], meanwhile=keep)
    objective = objective_of(rows)
    place = best_place(rows, objective)
    best = None if place is None else rows[place]
    study = Study(
        case=base.case,
        varied=plan.varied,
        objective=objective,
        best=best,
        best_overrides=None if place is None else entries[place].shown,
        baseline=baseline if baseline["status"] == "ok" else None,
        warnings=(*journal.notes, *plan.notes, *doubts(rows, best, plan.varied, objective)),
        rows=tuple(rows),
    )
    return _stored(study, folder)


def optimize(
    case: CaseSource,
    vary: Overrides = (),
    *,
    overrides: Overrides = (),
    min_wall: float | str | None = None,
    limits: Sequence[str] = (),
    smallest: bool | str = False,
    out: Folder | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    timeout: float = TIMEOUT,
    progress: bool = False,
) -> Study:
    """The design with the highest endurance load, or under a required life the highest allowable load.

    `vary` maps dotted keys to a range, as (33, 39) or "33:39", or to a list of the only values to take. A block keeps
    its displacement. `min_wall` is the least thickness of any wall, in mm, and `limits` bound any key or dimension, as
    "kidney_area >= 120" does. `smallest` seeks instead the smallest design that meets the case's `load.required_…`
    keys: by a block's envelope, or by the key or dimension that it names.

    The rest is as for `sweep`; the rows are the designs that were tried, and `best` and `baseline` are solved on a fine
    mesh.
    """
    resources = Resources(workers=workers, scheduler=scheduler, timeout=timeout)
    pairs = dict(vary).items() if hasattr(vary, "items") else vary
    plan = plan_of(case, [(key, _as_range(given)) for key, given in pairs], None, overrides)
    try:
        least_wall = None if min_wall is None else Number(LENGTH, least=0)(min_wall)
    except InputError as error:
        raise InputError(f"--min-wall: {error}") from None
    folder = _checked(out)

    from borelife.studies.evaluation import Evaluation, entry_of
    from borelife.studies.optimum import Optimisation

    if refusal := entry_of(plan, {}).refusal:
        raise InputError(refusal)
    optimisation = Optimisation(plan, least_wall, [limits] if isinstance(limits, str) else limits, smallest)
    if not plan.varied and (smallest or optimisation.objective == "endurance_load"):
        raise InputError("nothing is varied. Give --vary KEY=LOW:HIGH, or a required life with --hours or --cycles.")
    with open_journal(folder and folder / JOURNAL) as journal:
        if folder is not None:
            clear_summaries(folder, TABLE)
        found = optimisation.run(Evaluation(journal, resources, progress))
    wary = doubts(found.rows, found.best, plan.varied, optimisation.objective)
    study = Study(
        case=optimisation.base,
        varied=plan.varied,
        objective=optimisation.objective,
        smallest=optimisation.size,
        best=found.best,
        best_overrides=plan.shown(found.design),
        baseline=found.baseline if found.baseline["status"] == "ok" else None,
        warnings=(*journal.notes, *found.warnings, *wary),
        rows=tuple(found.rows),
    )
    return _stored(study, folder)


def read_study(folder: Folder) -> Study:
    """What `sweep` or `optimize` stored in a folder."""
    return read_study_folder(Path(folder))


def _as_range(given: object) -> object:
    is_pair = isinstance(given, tuple) and len(given) == 2
    return ":".join(map(str, given)) if is_pair and isinstance(given, Sequence) else given


def _checked(out: Folder | None) -> Path | None:
    if out is None:
        return None
    check_study_folder(Path(out))
    return Path(out)


def _stored(study: Study, folder: Path | None) -> Study:
    if folder is None:
        return study
    from borelife.report.study_page import study_files

    return write_study(folder, study, study_files)
