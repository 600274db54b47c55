"""How the life is worked out, and how finely the part is meshed."""

from dataclasses import dataclass
from typing import Annotated

from borelife.case.keys import Choice, Number, Whole, flag
from borelife.case.table import Table, TableOf
from borelife.case.units import STRESS


@dataclass(frozen=True, kw_only=True)
class Curve(Table):
    """The S-N line σ^slope N = 10^intercept, with σ the largest stress of the cycle in MPa."""

    _name = "fatigue.curve."

    slope: Annotated[float, Number(least=1, most=50)]
    intercept: Annotated[float, Number(above=0, most=200)]


@dataclass(frozen=True, kw_only=True)
class Fatigue(Table):
    _name = "fatigue."
    _either = (("mean_stress", "mean_exponent"),)

    method: Annotated[str, Choice(("similarity", "equivalent-amplitude"))] = "similarity"
    survival: Annotated[float, Number(least=0.5, most=0.999999)] = 0.9
    compare: Annotated[str | None, Choice(("published", "local"))] = None
    mean_stress: Annotated[str | None, Choice(("soderberg", "goodman", "gerber", "morrow", "swt"))] = None
    mean_exponent: Annotated[float | None, Number(least=0.1, most=10)] = None
    miner: Annotated[str, Choice(("published", "original", "elementary", "haibach"))] = "published"
    cutoff: Annotated[float | None, Number(STRESS, least=0)] = None
    curve: Annotated[Curve | None, TableOf(Curve)] = None
    cyclogram_steps: Annotated[int | None, Whole(1, 1_000_000)] = None
    reference_load: Annotated[float | None, Number(STRESS, above=0)] = None
    hardening: Annotated[float, Number(least=0.1, most=5)] = 1
    anisotropy: Annotated[float | None, Number(least=0.1, most=1)] = None
    kt_scatter: Annotated[float, Number(least=0, most=0.3)] = 0


@dataclass(frozen=True, kw_only=True)
class Meshing(Table):
    _name = "mesh."

    accuracy: Annotated[str, Choice(("draft", "normal", "fine"))] = "normal"
    symmetry: Annotated[bool, flag] = True
