"""The surface on which hot spots are sought."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from borelife.elasticity.field import Field
from borelife.hotspots.heights import heights_of, over_the_cycle
from borelife.hotspots.spot import Gauge
from borelife.mesh.skin import Skin, skin_of
from borelife_geometry.model import Floats, Ints, Zone


@dataclass(frozen=True, eq=False)
class Terrain:
    """A field's surface, with the heights [copy, node] whose summits are sought."""

    field: Field
    skin: Skin
    heights: Floats
    is_damage: bool = False  # they are σ_e, and not σ₁

    @cached_property
    def negated(self) -> Field:
        return self.field.negated()

    def faces_of(self, zone: Zone) -> Ints:
        """Their nodes, as [face, 6]."""
        return self.skin.nodes[self.skin.rows(zone.faces)]


def terrain_of(field: Field, gauge: Gauge) -> Terrain:
    skin = skin_of(field.model.mesh, np.concatenate(list(field.model.surfaces.values())))
    field = over_the_cycle(field, gauge)
    return Terrain(field, skin, heights_of(field, gauge, skin), bool(gauge.criteria))
