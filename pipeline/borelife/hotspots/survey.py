"""From a part's solution to its hot spots."""

from dataclasses import dataclass
from typing import Protocol

from borelife.elasticity.field import Field
from borelife.hotspots.find import find_hot_spots
from borelife.hotspots.spot import Gauge, Survey
from borelife.hotspots.terrain import terrain_of
from borelife.hotspots.von_mises import surveyed


class Solution(Protocol):
    """It knows no strength and no size of the load, so one serves many cases."""

    @property
    def field(self) -> Field | None: ...

    def survey(self, gauge: Gauge) -> Survey: ...


@dataclass(frozen=True, eq=False)
class Zoned:
    """Of a part whose model names its zones."""

    field: Field

    def survey(self, gauge: Gauge) -> Survey:
        terrain = terrain_of(self.field, gauge)
        return surveyed(terrain, gauge, self.field.model.zones, find_hot_spots(terrain))
