"""S-N curves, straight in log-log."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from borelife.fatigue.mean_stress import Cycle
from borelife_geometry.model import Floats

FEWEST_CYCLES = 1e5  # where the high-cycle tests behind a specimen's curve begin


@dataclass(frozen=True)
class Line:
    """σ^m N = 10^C, with m the slope and C the intercept."""

    slope: float
    intercept: float

    @staticmethod
    def through(stress: float, cycles: float, slope: float) -> "Line":
        return Line(slope, float(np.log10(cycles) + slope * np.log10(stress)))

    def log_cycles(self, stress: ArrayLike) -> Floats:
        return self.intercept - self.slope * np.log10(stress)

    def stress(self, cycles: ArrayLike) -> Floats:
        return 10 ** ((self.intercept - np.log10(cycles)) / self.slope)

    def scaled(self, factor: float) -> "Line":
        """With every stress multiplied by a factor."""
        return Line(self.slope, self.intercept + self.slope * float(np.log10(factor)))


def regress(stress: ArrayLike, cycles: ArrayLike) -> Line:
    """Least squares of log N on log σ."""
    x, y = np.log10(stress), np.log10(cycles)
    slope = -np.mean((x - x.mean()) * (y - y.mean())) / x.var()
    return Line(float(slope), float(y.mean() + slope * x.mean()))


@dataclass(frozen=True)
class PartCurve:
    """The specimens' curve, lowered by σ₋₁ − σ₋₁D and taken to the cycle's ratio (Khomiak et al. 2021, eq. 12)."""

    specimen: Line
    knee: float
    lowered_by: float
    cycle: Cycle

    @cached_property
    def line(self) -> Line:
        """The regression through 50 of its points, evenly in log N from 1e5 to the knee, which stand for the tests."""
        cycles = np.geomspace(FEWEST_CYCLES, self.knee, 50)
        return regress(self.cycle.maximum(self.specimen.stress(cycles) - self.lowered_by), cycles)

    def log_cycles(self, stress: ArrayLike) -> Floats:
        """For stresses above the line's range. There the curve bends away below the line, whose lives are too long and
        may even grow as the part gets weaker."""
        unregressed = self.specimen.log_cycles(self.cycle.reversed_amplitude(stress) + self.lowered_by)
        return np.minimum(unregressed, self.line.log_cycles(stress))


def part_curve(fatigue_limit: float, slope: float, knee: float, reversed_limit: float, cycle: Cycle) -> PartCurve:
    return PartCurve(Line.through(fatigue_limit, knee, slope), knee, fatigue_limit - reversed_limit, cycle)
