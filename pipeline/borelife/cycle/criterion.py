"""The critical-plane criterion: the reversed amplitude that does the damage of a whole cycle of stress tensors."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from borelife_geometry.model import Floats

TORSION_RATIO = 0.6  # τ₋₁ / σ₋₁, assumed as for a ductile metal
Care = Literal["rough", "close", "exact"]
# Planes on the grid for a smooth cycle and for a creased one, and the most hills that are climbed.
_SEARCHES = {"rough": (96, 96, 0), "close": (192, 256, 3), "exact": (512, 1024, 12)}
_CREASING = 1.5  # a mean so many times the amplitude meets its bounds, which makes narrow ridges
_CHUNK = 256  # points for a thread at a time


@dataclass(frozen=True)
class Criterion:
    """σ_e = max over planes of √(a C_a² + b max(N_a + d N_m, 0)²), in the unit of the stress.

    N_a and N_m are the normal stress's amplitude and mean, and C_a is half the longest chord of the shear's path. N_m
    is held between −N_a and 3 √(N_a² + a C_a²), so a stress that stands still does no damage. It is a quadratic form of
    the family of Papuga's PCr (2011), calibrated here so that it scales with the stress: reversed tension at σ₋₁,
    reversed torsion at τ₋₁ and pulsating tension of amplitude σ₋₁ / (1 + M) each give σ₋₁. It holds for elastic
    stress in high-cycle fatigue, and for 0.5 < τ₋₁ / σ₋₁ ≤ 1.
    """

    torsion_ratio: float
    mean_sensitivity: float  # M

    @property
    def constants(self) -> tuple[float, float, float]:
        """a, b and d. A uniaxial amplitude of 1 gives σ_e² = s² where s² = b (1 + d N_m / N_a)² ≥ a / 2, and else
        a² / (4 (a − s²)) on a slanting plane; `weight` is the s² that gives a wanted σ_e."""
        a = self.torsion_ratio**-2

        def weight(amplitude: float) -> float:
            return amplitude**2 if amplitude**2 >= a / 2 else a - a * a / (4 * amplitude**2)

        return a, weight(1), math.sqrt(weight(1 + self.mean_sensitivity) / weight(1)) - 1

    def on_planes(self, cycles: Floats, care: Care = "exact") -> tuple[Floats, Floats]:
        """σ_e [...] and the plane's normal [..., xyz], for tensors [..., instant, 6]. A rough one may be 8 % low."""
        from borelife.basics.threads import side_by_side
        from borelife.cycle.plane_search import search

        flat = cycles.reshape(-1, *cycles.shape[-2:])
        (*planes, climbs), constants = _SEARCHES[care], np.array(self.constants, dtype=np.float32)
        found = np.empty((len(flat), 4))

        def rate(start: int) -> None:
            some, rows = flat[start : start + _CHUNK], found[start : start + _CHUNK]
            sizes = np.abs(some).max(axis=(1, 2)).clip(1e-30)  # squares must stay within single precision
            some = np.ascontiguousarray(some / sizes[:, None, None], np.float32)
            high, low = some.max(axis=1), some.min(axis=1)
            creases = np.linalg.norm(high + low, axis=1) > _CREASING * np.linalg.norm(high - low, axis=1)
            for is_creased in set(creases.tolist()):
                own = creases == is_creased
                rows[own] = search(some[own], constants, planes[is_creased], climbs, is_creased)
            rows[:, 0] *= sizes

        starts = range(0, len(flat), _CHUNK)
        list((side_by_side if len(starts) > 1 else map)(rate, starts))
        return found[:, 0].reshape(cycles.shape[:-2]), found[:, 1:].reshape(*cycles.shape[:-2], 3)
