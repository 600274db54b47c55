"""Soderberg's line σ_a / σ₋₁ + σ_m / σ₀.₂ = 1, between a cycle of ratio R and the reversed cycle that equals it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from borelife_geometry.model import Floats


@dataclass(frozen=True)
class Soderberg:
    """Holds while the mean stress is below the yield strength. A compressive mean earns no credit."""

    ratio: float
    yield_strength: float

    def reversed_amplitude(self, maximum: ArrayLike) -> Floats:
        """σ_e = σ_a / (1 − σ_m / σ₀.₂), from the cycle's largest stress (Khomiak et al. 2020, eq. 8, at R = 0)."""
        maximum = np.asarray(maximum)
        return self._amplitude * maximum / (1 - self._mean * maximum / self.yield_strength)

    def maximum(self, reversed_amplitude: ArrayLike) -> Floats:
        """σ_R = 2 σ₋₁ σ₀.₂ / ((1 − R) σ₀.₂ + (1 + R) σ₋₁).

        Khomiak et al. 2021, eq. 14, which misprints it with 1 − R and 1 + R swapped.
        """
        amplitude = np.asarray(reversed_amplitude)
        return amplitude / (self._amplitude + self._mean * amplitude / self.yield_strength)

    def holds_at(self, maximum: float) -> bool:
        return self._mean * maximum < self.yield_strength

    def steepening(self, maximum: float) -> float:
        """d log σ_e / d log σ, by which a relative gradient of σ grows in σ_e."""
        return 1 / (1 - self._mean * maximum / self.yield_strength)

    @property
    def _amplitude(self) -> float:
        return (1 - self.ratio) / 2

    @property
    def _mean(self) -> float:
        return max(0, 1 + self.ratio) / 2
