"""The history that a case names."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, reduce
from importlib import resources
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from borelife.basics.errors import InputError
from borelife.case.case import Case
from borelife.case.load import SYNTHETIC
from borelife.case.part import blueprint_of
from borelife.case.table import refuse
from borelife.case.units import FORCE, MOMENT, STRESS, factor_of
from borelife.fatigue.history import History
from borelife.tables.numerals import DECIMAL_MARKS

if TYPE_CHECKING:  # the readers are imported with the first file
    from borelife.tables.signal import Choice, Signal

_QUANTITIES = {"pressure": [STRESS], "force": [FORCE], None: [STRESS, FORCE]}


def history_of(case: Case) -> History | None:
    """A file is read once for all the designs of a sweep, and again if it has changed."""
    load = case.load
    if load.history is None:
        return None
    columns = blueprint_of(case.part).loading(case).columns
    if columns and (load.history == SYNTHETIC or not isinstance(load.history, str)):
        refuse("load.history", "has no columns for the loads to follow. Give a file.")
    if not isinstance(load.history, str):
        return _listed(load.history)
    if load.history == SYNTHETIC:
        return _synthetic()
    try:
        status = Path(load.history).stat()
    except (OSError, ValueError) as error:
        raise InputError(
            f"load.history: {load.history} cannot be read ({getattr(error, 'strerror', error)}). Check the path."
        ) from None
    driver = blueprint_of(case.part).driver or ("force" if load.force else "pressure" if load.pressure else None)
    choices = tuple((name, load.column if name is None else name) for name in columns or (None,))
    return _read(load.history, choices, load.time_column, load.decimal, driver, (status.st_mtime_ns, status.st_size))


@lru_cache(maxsize=4)
def _read(
    path: str,
    choices: tuple[tuple[Choice, Choice], ...],
    time_column: Choice,
    decimal: str | None,
    driver: str | None,
    _: object,
) -> History:
    """`choices` are the columns as the loads name them, and as the file does."""
    from borelife.tables.signal import read_signal

    def suits(unit: str) -> bool:
        return any(factor_of(unit, quantity) for quantity in _QUANTITIES[driver])

    mark = decimal and DECIMAL_MARKS[decimal]
    signals = {name: read_signal(Path(path), column, time_column, mark, suits) for name, column in choices}
    return _of_one(*signals.values()) if len(signals) == 1 else _of_several(_aligned(signals), driver)


def _of_one(signal: Signal) -> History:
    return History(signal.samples, signal.times, signal.unit, signal.notes, signal.warnings)


def _of_several(signals: dict[Choice, Signal], driver: str | None) -> History:
    """The case's load is that of load.column, or else of the largest column that is a pressure or a force."""
    from borelife.fatigue.columns import Columns

    values = {name: each.samples * (_factor(each.unit) or 1) for name, each in signals.items()}

    def standing(name: Choice) -> tuple[object, ...]:
        suits = [bool(factor_of(signals[name].unit, quantity)) for quantity in _QUANTITIES[driver]]
        return name is None, suits, not signals[name].unit, np.abs(values[name]).max()

    leader = max(signals, key=standing)
    if not (largest := np.abs(values[leader]).max()):
        refuse("load.history", "is zero throughout in the column of the case's load. Choose another as load.column.")
    notes = [note for name in (leader, *signals) for note in signals[name].notes]
    notes.append("The first is the case's load. The others keep their proportion to it, in MPa, N and N·mm.")
    warnings = [warning for each in signals.values() for warning in each.warnings] + [
        f"The unit {each.unit} is not known, so that column's numbers are taken as MPa, N or N·mm. Check per_load."
        for each in signals.values()
        if each.unit and not _factor(each.unit)
    ]
    own, columns = signals[leader], Columns(tuple(signals), np.column_stack(list(values.values())) / largest)
    return History(own.samples, own.times, own.unit, (*dict.fromkeys(notes),), (*dict.fromkeys(warnings),), columns)


def _factor(unit: str) -> float | None:
    return factor_of(unit, STRESS) or factor_of(unit, FORCE) or factor_of(unit, MOMENT)


def _aligned(signals: dict[Choice, Signal]) -> dict[Choice, Signal]:
    """A column loses the samples that a logger has marked or left empty, and the others must lose the same."""
    rows = {name: each.rows() for name, each in signals.items()}
    if not len(common := reduce(np.intersect1d, rows.values())):
        refuse("load.history", "has no row with a value in each of the loads' columns. Log them at the same times.")
    kept = {name: np.searchsorted(each, common) for name, each in rows.items()}
    return {
        name: replace(
            each, samples=each.samples[kept[name]], times=None if each.times is None else each.times[kept[name]]
        )
        for name, each in signals.items()
    }


@lru_cache(maxsize=4)
def _listed(samples: tuple[float, ...]) -> History:
    return History(np.array(samples))


@lru_cache
def _synthetic() -> History:
    from borelife.tables.signal import read_signal

    with resources.as_file(resources.files(__package__) / f"{SYNTHETIC}.csv") as path:
        made_up = "The history is synthetic: it was made up for the example, and stands for no machine."
        return History(read_signal(path).samples, warnings=(made_up,))
