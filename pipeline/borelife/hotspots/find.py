"""One hot spot for each zone of a solved part."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import islice

import numpy as np

from borelife.basics.threads import side_by_side
from borelife.hotspots.mesh_error import error_at
from borelife.hotspots.peaks import Relief, relief_of
from borelife.hotspots.points import highest_point
from borelife.hotspots.spot import LEAST_PEAK, HotSpot
from borelife.hotspots.terrain import Terrain
from borelife.hotspots.top import Top
from borelife.mesh.numbers import distinct
from borelife_geometry.model import Ints, Zone

_MOST_HILLS = 4
_LEVEL = 1.03  # a flank that rises less above a hot spot is the mesh's ripple
_RING_RIPPLE = 0.03  # a fillet's mesh ripples by this much


def find_hot_spots(terrain: Terrain) -> dict[str, HotSpot]:
    zones, relief = terrain.field.model.zones, relief_of(terrain.field, terrain.skin, terrain.heights)
    spots = side_by_side(partial(_hot_spot, terrain, relief), zones.values())
    return {name: replace(spot, node=None) for name, spot in zip(zones, spots, strict=True)}


def _hot_spot(terrain: Terrain, relief: Relief, zone: Zone) -> HotSpot:
    skin, sides = terrain.skin, [distinct(terrain.field.model.mesh.face_nodes(side)) for side in zone.sides]
    highest = relief.highest(sides)
    if np.isin(terrain.faces_of(zone), skin.inner_corners).any():
        return _hot_spot_at(terrain, zone, *highest, singularity="it has a sharp inner corner")
    if zone.stands_alone:
        spot = _hot_spot_at(terrain, zone, *highest)
    elif terrain.is_damage and not zone.ring and highest[1] not in skin.edges:
        # Under oil, a summit grows out of a wall's flank all at once. The worst point moves steadily.
        spot = _hot_spot_at(terrain, zone, *highest, caps=relief.caps(sides, *highest))
    else:
        ripple = _RING_RIPPLE if zone.ring else 0
        summit = relief.summit(sides, ripple=ripple)
        spot = _hot_spot_at(terrain, zone, *summit, caps=() if zone.ring else relief.caps(sides, *summit))
        error = (spot.mesh_error or 0) + relief.doubt(sides, spot.mesh_error or 0, ripple) / spot.height
        spot = replace(spot, mesh_error=error, flank=max(float(terrain.heights[highest]) / spot.height, 1))
    is_worst = terrain.is_damage and spot.flank <= _LEVEL
    return _with_peak(terrain, zone, np.concatenate(sides), spot) if is_worst else spot


def _with_peak(terrain: Terrain, zone: Zone, nodes: Ints, spot: HotSpot) -> HotSpot:
    """With its zone's largest σ₁. Its own is no steady figure, since the damage may be level where σ₁ is not."""
    field, skin = terrain.field, terrain.skin
    copy, place = divmod(int(field.envelope[:, nodes].argmax()), len(nodes))
    faces = terrain.faces_of(zone)
    top = highest_point(field.envelope, copy, int(nodes[place]), faces)
    if (peak := top.of(field.envelope)) <= spot.stress_per_load:
        return spot
    error = error_at(field, skin, top, int(field.first_principal[copy, :, top.node].argmax()), faces)
    return replace(spot, stress_per_load=peak, mesh_error=max(spot.mesh_error or 0, min(error, 1)))


def _hot_spot_at(
    terrain: Terrain,
    zone: Zone,
    copy: int,
    node: int,
    singularity: str | None = None,
    caps: Iterable[tuple[int, Ints, float]] = (),
) -> HotSpot:
    """The peak lies on the zone's faces round a node. With `caps`, a section runs through each of those hills."""
    top = Top(terrain, zone, highest_point(terrain.heights, copy, node, terrain.faces_of(zone)))
    if singularity:
        return replace(top.bare, singularity=singularity)
    sections = [top.through_cap(*cap) for cap in islice(caps if top.bare.height > LEAST_PEAK else (), _MOST_HILLS)]
    return top.described(replace(sections[0], rivals=tuple(sections[1:])) if sections else top.section())
