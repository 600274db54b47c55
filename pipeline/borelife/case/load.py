"""The load and how it varies in service."""

from dataclasses import dataclass
from typing import Annotated, Any

from borelife.case.keys import Choice, ListOf, Number
from borelife.case.table import Table, refuse
from borelife.case.units import FORCE, LENGTH, SPEED, STRESS
from borelife.errors import InputError

MODES = ("constant", "heavy", "equiprobable", "normal", "light", "very-light")


def _steps(raw: Any) -> tuple[tuple[float, ...], ...]:
    steps = ListOf(ListOf(Number(least=0)))(raw)
    if not steps or any(len(step) != 2 for step in steps):
        raise InputError("each step is [relative load, share of the cycles], as in [[1.0, 0.2], [0.6, 0.8]].")
    if (highest := max(level for level, _ in steps)) > 1:
        raise InputError(f"a relative load of {highest:g} is above 1. Divide each load by the largest.")
    if abs((total := sum(share for _, share in steps)) - 1) > 0.0101:  # three thirds may be written 0.33
        raise InputError(f"the shares add up to {total:g}, not 1. Divide each by their sum, or add the missing step.")
    return steps


@dataclass(frozen=True, kw_only=True)
class Load(Table):
    """`pressure` in MPa or `force` in N is the largest value of the cycle; `speed` is in cycles a minute."""

    _name = "load."
    _either = (("pressure", "force"),)

    pressure: Annotated[float | None, Number(STRESS, above=0)] = None
    force: Annotated[float | None, Number(FORCE, above=0)] = None
    ratio: Annotated[float, Number(least=-100, below=1)] = 0
    speed: Annotated[float | None, Number(SPEED, above=0)] = None
    mode: Annotated[str, Choice(MODES)] = "constant"
    steps: Annotated[tuple[tuple[float, float], ...] | None, _steps] = None
    lengths: Annotated[tuple[float, ...] | None, ListOf(Number(LENGTH, least=0))] = None

    def _check(self) -> None:
        if self.pressure is None and self.force is None:
            refuse("load.pressure", "is missing. Give it, or load.force for a part that a force drives.")

    @property
    def _peak(self) -> float:
        return self.pressure or self.force or 0

    @property
    def _unit(self) -> str:
        return "MPa" if self.force is None else "N"
