"""One hot spot for each zone of a solved part."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice

import numpy as np

from borelife.basics.threads import side_by_side
from borelife.cycle.tensors import as_matrices, first_principal
from borelife.elasticity.field import Field
from borelife.hotspots.heights import heights_of, over_the_cycle
from borelife.hotspots.mesh_error import mesh_error
from borelife.hotspots.peaks import Relief, relief_of
from borelife.hotspots.sections import nominal_profile, sample_section
from borelife.hotspots.sites import Site, site_of
from borelife.hotspots.slopes import tensor_slopes
from borelife.hotspots.spot import Gauge, HotSpot, Revolution, Section
from borelife.hotspots.tops import Point, highest_point, middle_point
from borelife.mesh.numbers import distinct
from borelife.mesh.skin import Skin, skin_of
from borelife.mesh.symmetry import frames
from borelife_geometry.model import Floats, Ints, Zone

_MOST_HILLS = 4
_LEVEL = 1.03  # a flank that rises less above a hot spot is the mesh's ripple
_RING_RIPPLE = 0.03  # a fillet's mesh ripples by this much
_SQUEEZED = 0.25  # σ₁ over the compression
_LEAST_PEAK = 1e-9  # per unit load: a zone in compression all over still has a life, an unlimited one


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


def terrain_of(field: Field, gauge: Gauge) -> Terrain:
    skin = skin_of(field.model.mesh, np.concatenate(list(field.model.surfaces.values())))
    field = over_the_cycle(field, gauge)
    return Terrain(field, skin, heights_of(field, gauge, skin), bool(gauge.criteria))


def find_hot_spots(terrain: Terrain) -> dict[str, HotSpot]:
    zones, relief = terrain.field.model.zones, relief_of(terrain.field, terrain.skin, terrain.heights)
    spots = side_by_side(partial(_hot_spot, terrain, relief), zones.values())
    return {name: replace(spot, node=None) for name, spot in zip(zones, spots, strict=True)}


def _hot_spot(terrain: Terrain, relief: Relief, zone: Zone) -> HotSpot:
    skin, sides = terrain.skin, [distinct(terrain.field.model.mesh.face_nodes(side)) for side in zone.sides]
    highest = relief.highest(sides)
    if np.isin(skin.nodes[skin.rows(zone.faces)], skin.inner_corners).any():
        return hot_spot_at(terrain, zone, *highest, singularity="it has a sharp inner corner")
    if zone.stands_alone:
        spot = hot_spot_at(terrain, zone, *highest)
    elif terrain.is_damage and not zone.ring and highest[1] not in skin.edges:
        # Under oil, a summit grows out of a wall's flank all at once. The worst point moves steadily.
        spot = hot_spot_at(terrain, zone, *highest, caps=relief.caps(sides, *highest))
    else:
        ripple = _RING_RIPPLE if zone.ring else 0
        summit = relief.summit(sides, ripple=ripple)
        spot = hot_spot_at(terrain, zone, *summit, caps=() if zone.ring else relief.caps(sides, *summit))
        error = (spot.mesh_error or 0) + relief.doubt(sides, spot.mesh_error or 0, ripple) / spot.height
        spot = replace(spot, mesh_error=error, flank=max(float(terrain.heights[highest]) / spot.height, 1))
    is_worst = terrain.is_damage and spot.flank <= _LEVEL
    return _with_peak(terrain, zone, np.concatenate(sides), spot) if is_worst else spot


def _with_peak(terrain: Terrain, zone: Zone, nodes: Ints, spot: HotSpot) -> HotSpot:
    """With its zone's largest σ₁. Its own is no steady figure, since the damage may be level where σ₁ is not."""
    field, skin = terrain.field, terrain.skin
    copy, place = divmod(int(field.envelope[:, nodes].argmax()), len(nodes))
    faces = skin.nodes[skin.rows(zone.faces)]
    top = highest_point(field.envelope, copy, int(nodes[place]), faces)
    if (peak := top.of(field.envelope)) <= spot.stress_per_load:
        return spot
    error = _error(field, skin, top, int(field.first_principal[copy, :, top.node].argmax()), faces)
    return replace(spot, stress_per_load=peak, mesh_error=max(spot.mesh_error or 0, min(error, 1)))


def hot_spot_at(
    terrain: Terrain,
    zone: Zone,
    copy: int,
    node: int,
    singularity: str | None = None,
    at_node: bool = False,
    is_bare: bool = False,
    caps: Iterable[tuple[int, Ints, float]] = (),
) -> HotSpot:
    """The peak lies on the zone's faces round a node. One `at_node` is another solver's, whose error is not known.

    One that `is_bare` has only its height and its place. With `caps`, a section runs through each of those hills.
    """
    field, skin = terrain.field, terrain.skin
    faces = skin.nodes[skin.rows(zone.faces)]
    top = highest_point(terrain.heights, copy, node, faces)
    if at_node:
        top = replace(top, weights=(top.face == node).astype(float))
    peak, frame = max(top.of(field.envelope), _LEAST_PEAK), frames(field.model.sectors)[copy]
    equivalent = max(top.of(terrain.heights), _LEAST_PEAK) if terrain.is_damage else None
    x, y, z = (frame @ (top.weights @ field.model.mesh.points[top.face])).tolist()
    insert = [None, *field.model.inserts][field.model.bodies[zone.faces[0] // 4]]
    bare = HotSpot(peak, (x, y, z), singularity=singularity, insert=insert, node=node, equivalent=equivalent)
    bare = replace(bare, noise=_noise(field, top, faces) / max(peak, bare.height))
    if singularity or is_bare:
        return bare

    stresses, tensors = field.stresses(copy, top.face).blended(top.weights, frame), _tensors(field, top)
    if terrain.is_damage and peak < -_SQUEEZED * np.linalg.eigvalsh(tensors).min():
        field = terrain.negated  # its section is that of the compression
        peak = top.of(field.envelope)
    instant, pull, site = _site(field, skin, zone, top)
    count = zone.count or field.model.sectors or 1

    def through(copy: int, nodes: Ints, level: float) -> Section:
        """Scaled to the peak. A top on an edge has no middle on the surface."""
        start = its_top = highest_point(terrain.heights, copy, int(nodes[terrain.heights[copy, nodes].argmax()]), faces)
        if start.node not in skin.edges:
            capped = faces[np.isin(faces, nodes).any(axis=1)]
            start = middle_point(terrain.heights, copy, level, capped, field.model.mesh.points)
        own = max(start.of(field.envelope), _LEAST_PEAK)
        found = sample_section(field, _site(field, skin, zone, start)[2], own, zone.ring, count).scaled(peak / own)
        middle, highest = (each.of(terrain.heights) / top.of(terrain.heights) for each in (start, its_top))
        share = min(max(middle, highest * peak / found.stress[0].max()), 1)  # a section beside the top is raised to it
        return replace(found, share=share, nominal=nominal_profile(found))

    sections = [through(*cap) for cap in islice(caps if bare.height > _LEAST_PEAK else (), _MOST_HILLS)]
    section = sections[0] if sections else sample_section(field, site, peak, zone.ring, count)
    return replace(
        bare,
        mesh_error=None if at_node else _error(field, skin, top, instant, faces),
        surroundings=replace(section, rivals=tuple(sections[1:])),
        revolution=None if field.shaft_angles is None else Revolution(field.shaft_angles, pull @ tensors @ pull),
        pressure=max(float(field.at_instants(stresses.oil)[instant]), 0),
        notch_stress=max(peak, float(first_principal(-terrain.field.stress[:, :, np.unique(faces)]).max()))
        if zone.is_weld
        else None,
        stresses=stresses,
        inward=tuple((frame @ site.inward).tolist()),
        slopes=tensor_slopes(terrain.field, copy, site, float(section.depths[-1])),
        pull=tuple((frame @ pull).tolist()),
    )


def _error(field: Field, skin: Skin, top: Point, instant: int, faces: Ints) -> float:
    noise = field.noise[top.copy]
    shares = noise[instant] if field.mix is None else np.abs(field.mix[instant]) @ noise
    peak = max(top.of(field.envelope), _LEAST_PEAK)
    return mesh_error(field.model.mesh, skin, shares / peak, faces[(faces == top.node).any(axis=1)])


def _noise(field: Field, top: Point, faces: Ints) -> float:
    """The root mean square on the faces round a top, at the instant that has most."""
    noise = field.noise[top.copy][:, np.unique(faces[(faces == top.node).any(axis=1)])]
    return float(np.square(noise if field.mix is None else np.abs(field.mix) @ noise).mean(axis=1).max() ** 0.5)


def _tensors(field: Field, point: Point) -> Floats:
    return as_matrices(field.at_instants(point.weights @ field.stress[point.copy][:, point.face]))


def _site(field: Field, skin: Skin, zone: Zone, point: Point) -> tuple[int, Floats, Site]:
    """With the instant and the direction of its largest σ₁."""
    values, directions = np.linalg.eigh(_tensors(field, point))
    instant, rows = int(values[:, -1].argmax()), skin.rows(zone.faces)
    pull, around = directions[instant, :, -1], rows[(skin.nodes[rows] == point.node).any(axis=1)]
    weights = dict(zip(point.face.tolist(), point.weights.tolist(), strict=True))
    return (
        instant,
        pull,
        site_of(field, skin, around, point.node, weights, pull, frames(field.model.sectors)[point.copy]),
    )
