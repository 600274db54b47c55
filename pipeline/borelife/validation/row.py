"""One figure of a publication, and what we make of it."""

import math
from dataclasses import dataclass
from typing import Any, Literal

from borelife.api import run
from borelife.result.record import ZoneResult

Kind = Literal["agrees", "misprint", "irreproducible", "compared"]


@dataclass(frozen=True)
class Row:
    """Ours must match `printed`. A row of another kind says why it does not, and ours must then match `expected`, a
    separate recomputation, where there is one. An unlimited life is infinite."""

    figure: str
    printed: float | None
    ours: float
    tolerance: float = 0.005
    kind: Kind = "agrees"
    expected: float | None = None
    reason: str = ""
    tested: tuple[float, ...] = ()

    @property
    def difference(self) -> float | None:
        """Ours from the printed value, relative to it."""
        if self.ours == self.printed:
            return 0
        comparable = self.printed and math.isfinite(self.printed) and math.isfinite(self.ours)
        return self.ours / self.printed - 1 if self.printed and comparable else None

    @property
    def status(self) -> str:
        target = self.printed if self.expected is None and self.kind == "agrees" else self.expected
        if target is None:
            return "drifted" if math.isnan(self.ours) else self.kind
        close = self.ours == target or (
            math.isfinite(target) and abs(self.ours - target) <= self.tolerance * abs(target)
        )
        return self.kind if close else "drifted"


@dataclass(frozen=True)
class Source:
    name: str
    citation: str
    rows: tuple[Row, ...]


def given_zone(**overrides: Any) -> ZoneResult:
    """The example `published-210.25`, with `load__pressure=20` for load.pressure."""
    return run("published-210.25", {key.replace("__", "."): value for key, value in overrides.items()}).zones["given"]


def known(value: float | None) -> float:
    """A figure that is missing has drifted."""
    return math.nan if value is None else value
