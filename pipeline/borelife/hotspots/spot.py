"""What the hot-spot stage hands on. Plain values: no mesh goes further than these."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from borelife.basics.cautions import Caution
from borelife.case.part import Stated
from borelife.cycle.criterion import Criterion
from borelife.cycle.stresses import Stresses
from borelife_geometry.model import Flags, Floats, Ints, Vector

LEAST_PEAK = 1e-9  # per unit load: a zone in compression all over still has a life, an unlimited one
AT_A_SUPPORT, SEEMING_SUPPORT = "it lies at a support", "a support or a point load seems to act there"


@dataclass(frozen=True, eq=False)
class Section:
    """The largest σ₁ per unit load on the section that a crack from the hot spot would follow."""

    depths: Floats  # x, in mm along the inward normal, from 0 to the wall's thickness
    offsets: Floats  # z, in mm along the surface; one of them is 0, the hot spot
    stress: Floats  # [depth, offset]; 0 where there is no material
    slope: float  # dσ₁/dx at the hot spot, in 1/mm per unit load; on an edge, in the direction where it is steepest
    count: int  # how often the section recurs in the part
    foreign: Flags | bool = False  # [depth, offset]: what belongs to a higher hot spot
    is_through: bool = True  # the depths end at the wall's far face, and not at the part's limit for them
    ring: float = 0  # the length in mm of a ring that the hot spot runs round, where the offsets do not follow it
    # The rest is known where a zone's sections are taken through the middles of its hills.
    share: float = 1  # the real stress over `stress`, which is scaled to the hot spot's
    nominal: Floats | None = None  # [depth]: the profile where the wall as a whole bears most
    rivals: tuple["Section", ...] = ()  # through the zone's other hills

    def scaled(self, factor: float) -> "Section":
        return replace(
            self,
            stress=factor * self.stress,
            slope=factor * self.slope,
            nominal=None if self.nominal is None else factor * self.nominal,
            rivals=tuple(rival.scaled(factor) for rival in self.rivals),
        )

    @property
    def own_stress(self) -> Floats:
        """The tension that counts towards this hot spot."""
        return np.where(self.foreign, 0, self.stress.clip(0, self.profile[0]))

    @property
    def profile(self) -> Floats:
        """The stress below the hot spot, at each depth."""
        return self.stress[:, abs(self.offsets).argmin()]


@dataclass(frozen=True, eq=False)
class Revolution:
    """The stress per unit load across the hot spot's crack plane while the part turns."""

    shaft_angles: Floats  # in degrees; an angle comes twice where the stress jumps
    stress: Floats

    @property
    def ratio(self) -> float:
        return float(self.stress.min() / self.stress.max())


@dataclass(frozen=True, eq=False)
class Peak:
    """A material's largest von Mises stress per unit load, where that lies in no rated zone."""

    von_mises: float
    position: Vector
    insert: str | None = None  # None in the part's own material
    strained: tuple[Stresses, ...] = ()  # as for a hot spot


@dataclass(frozen=True, eq=False)
class HotSpot:
    stress_per_load: float
    position: Vector | None = None
    mesh_error: float | None = None  # relative
    singularity: str | None = None  # why its stress has no finite value
    surroundings: Section | Stated | None = None
    revolution: Revolution | None = None
    pressure: float = 0  # of the oil on it at its peak, per unit load
    notch_stress: float | None = None  # of a weld: its principal stress of largest size, per unit load
    is_reverse: bool = False  # it is pulled by a negative load, and all its figures are for a unit of that
    flank: float = 1  # its zone's highest stress over its own: above 1 where the flank of a higher peak reaches in
    node: int | None = None
    insert: str | None = None  # that it lies in; None in the part's own material
    stresses: Stresses | None = None  # in the part's axes
    von_mises: float | None = None  # its zone's largest over all instants, per unit load
    strained: tuple[Stresses, ...] = ()  # at the points of its zone that may yield first
    pull: Vector = (1, 0, 0)  # the direction of its largest σ₁
    inward: Vector | None = None  # the surface's normal
    slopes: Floats | None = None  # [solve, 6]: of its tensors along that, in 1/mm
    equivalent: float | None = None  # σ_e per unit load by the gauge, where that has a criterion
    place: str | None = None  # in a designer's words
    roughness_rz: float | None = None  # of its own face, in place of the part's

    @property
    def height(self) -> float:
        """In the measure that it is a summit of."""
        return self.equivalent or self.stress_per_load

    @property
    def is_at_a_support(self) -> bool:
        return self.singularity in (AT_A_SUPPORT, SEEMING_SUPPORT)

    @property
    def converges(self) -> bool:
        return self.singularity is None


@dataclass(frozen=True, eq=False)
class Survey:
    spots: Mapping[str, HotSpot]
    faces: Mapping[str, Ints] = field(default_factory=dict)  # of each one's zone
    elsewhere: tuple[Peak, ...] = ()
    source: Mapping[str, Any] | None = None  # what was read from a user's file, by the keys of the result
    cautions: tuple[Caution, ...] = ()


@dataclass(frozen=True)
class Gauge:
    """All that the search for hot spots depends on, beside the solve."""

    may_reverse: bool = False  # the peaks of σ₁ under the negative load are wanted too
    extremes: tuple[float, float] | None = None  # the load's least and largest share, where the whole cycle is searched
    load: float = 1  # the case's, where a static stress stands beside it
    criteria: tuple[tuple[str | None, Criterion], ...] = ()  # by insert; with none, hot spots are the peaks of σ₁
    with_oil: bool = False  # in the cracks
    # Of a history of several: each one's shares at the instants that span it.
    columns: tuple[tuple[str | int | None, tuple[float, ...]], ...] = ()
    limit: float = 0  # a rough σ_e of the metal; with a static stress, the search is at the load that reaches it


@dataclass(frozen=True, eq=False)
class Given:
    """The solution of a part that needs no solve."""

    spots: Mapping[str, HotSpot]
    field: None = None

    def survey(self, gauge: Gauge) -> Survey:
        return Survey(self.spots)
