"""What `fit` takes and gives, with the names of its JSON."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any

from borelife.case.keys import Choice, Number
from borelife.case.table import Table
from borelife.case.units import LENGTH
from borelife.result.record import plain

METHODS = ("likelihood", "regression")
ROUTES = ("scatter", "two-specimens", "regression")


@dataclass(frozen=True)
class SpecimenSize(Table):
    _name = "specimen "

    diameter: Annotated[float, Number(LENGTH, least=0.1, most=1000)]
    notch_depth: Annotated[float, Number(LENGTH, least=0.001, most=1000)]
    notch_radius: Annotated[float, Number(LENGTH, least=0.001, most=1e5)]


@dataclass(frozen=True, kw_only=True)
class Options(Table):
    _name = ""

    method: Annotated[str, Choice(METHODS)]
    route: Annotated[str, Choice(ROUTES)]
    base: Annotated[float | None, Number(above=0)] = None
    cycles_scale: Annotated[float | None, Number(above=0)] = None
    decimal: Annotated[str | None, Choice(("point", "comma"))] = None


@dataclass(frozen=True, kw_only=True)
class Fit:
    """The curve σ^slope N = 10^intercept, in MPa. What the tests do not show is None, and absent from `to_dict`."""

    method: str
    slope: float
    intercept: float
    endurance_limit: float | None
    knee_cycles: float | None
    failures: int
    runouts: int
    scatter: float  # the standard deviation of log N
    limit_scatter: float | None  # the limit's coefficient of variation
    confidence: float
    bounds: Mapping[str, tuple[float | None, float | None]]
    notes: tuple[str, ...]
    notched: "Fit | None" = None
    sensitivities: Mapping[str, float] | None = None  # by each route that has one
    sensitivity: float | None = None  # by the chosen route
    weibull_exponent: float | None = None

    def to_dict(self) -> dict[str, Any]:
        return plain(self)
