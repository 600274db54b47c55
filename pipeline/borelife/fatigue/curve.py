"""S-N curves, straight in log-log."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from borelife.fatigue.soderberg import Soderberg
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


def part_curve(fatigue_limit: float, slope: float, knee: float, reversed_limit: float, cycle: Soderberg) -> Line:
    """The specimens' curve lowered by σ₋₁ − σ₋₁D, converted to the cycle's ratio and regressed again.

    Khomiak et al. 2021, eq. 12 and 15. Fifty points, evenly in log N from 1e5 to the knee, stand for the tests; outside
    that range the line is an extrapolation.
    """
    cycles = np.geomspace(FEWEST_CYCLES, knee, 50)
    specimen = Line.through(fatigue_limit, knee, slope).stress(cycles)
    return regress(cycle.maximum(specimen - (fatigue_limit - reversed_limit)), cycles)
