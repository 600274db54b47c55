"""Mean-stress rules: the reversed amplitude σ_e that does the damage of an amplitude σ_a about a mean σ_m."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike

from borelife_geometry.model import Floats


class Rule(Protocol):
    def __call__(self, amplitude: ArrayLike, mean: ArrayLike) -> Floats:
        """σ_e; infinite where the mean alone is more than the rule allows."""


@dataclass(frozen=True)
class PowerRule:
    """σ_e = σ_a / (1 − (σ_m / strength)^n), with no credit for a compressive mean (Bednarek et al. 2005, eq. 10).

    On the yield strength with n = 1 it is Soderberg's. On the ultimate strength, n = 1 is Goodman's and n = 2 Gerber's.
    """

    strength: float
    exponent: float = 1

    def __call__(self, amplitude: ArrayLike, mean: ArrayLike) -> Floats:
        return _divided(amplitude, 1 - np.clip(np.divide(mean, self.strength), 0, 1) ** self.exponent)


@dataclass(frozen=True)
class Morrow:
    """σ_e = σ_a / (1 − σ_m / σ_f′) (Morrow 1968). It credits compression, and suits steels better than aluminium."""

    fatigue_strength_coefficient: float

    def __call__(self, amplitude: ArrayLike, mean: ArrayLike) -> Floats:
        return _divided(amplitude, 1 - np.divide(mean, self.fatigue_strength_coefficient))


@dataclass(frozen=True)
class SmithWatsonTopper:
    """σ_e = √(σ_max σ_a) (Smith, Watson and Topper 1970). A cycle that stays in compression does no damage."""

    def __call__(self, amplitude: ArrayLike, mean: ArrayLike) -> Floats:
        return np.sqrt(np.maximum(np.add(amplitude, mean), 0) * np.asarray(amplitude))


def _divided(amplitude: ArrayLike, room: Floats) -> Floats:
    return np.where(room > 0, np.divide(amplitude, np.where(room > 0, room, 1)), math.inf)


@dataclass(frozen=True)
class Cycle:
    """Cycles of one ratio R = σ_min / σ_max under one rule, known by their largest stress."""

    ratio: float
    rule: Rule

    def reversed_amplitude(self, maximum: ArrayLike) -> Floats:
        return self.rule(np.multiply(maximum, (1 - self.ratio) / 2), np.multiply(maximum, (1 + self.ratio) / 2))

    def maximum(self, reversed_amplitude: ArrayLike) -> Floats:
        """The inverse. For Soderberg it is σ_R = 2 σ₋₁ σ₀.₂ / ((1 − R) σ₀.₂ + (1 + R) σ₋₁): Khomiak et al. 2021,
        eq. 14, which misprints it with 1 − R and 1 + R swapped."""
        goal = np.asarray(reversed_amplitude, dtype=float)
        if isinstance(self.rule, PowerRule) and self.rule.exponent == 1:
            return 2 * goal / (1 - self.ratio + max(0, 1 + self.ratio) * goal / self.rule.strength)
        low, high = 1e-9 * goal, 1e9 * goal
        for _ in range(56):  # σ_e rises with the maximum under every rule, so bisect
            middle = np.sqrt(low * high)
            under = self.reversed_amplitude(middle) < goal
            low, high = np.where(under, middle, low), np.where(under, high, middle)
        return low

    def steepening(self, maximum: float) -> float:
        """d log σ_e / d log σ, by which a relative gradient of σ grows in σ_e."""
        lower, upper = self.reversed_amplitude([maximum * math.exp(-1e-6), maximum])
        return math.log(upper / lower) / 1e-6
