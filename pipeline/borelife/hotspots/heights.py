"""The measure whose summits are the hot spots: σ₁, or the damage of the whole cycle."""

import math
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from borelife.cycle.criterion import Care
from borelife.cycle.stresses import mix_of
from borelife.elasticity.field import Field
from borelife.hotspots.spot import Gauge
from borelife.mesh.numbers import distinct
from borelife.mesh.skin import Skin
from borelife_geometry.model import Floats, Ints

# As shares of the highest rough value, which is at most 8 % low. Below them a summit does not count, or must stand out
# by more than that error.
_IN_A_ZONE, _IN_A_PART = 0.78, 0.25
_SOUNDINGS = 200  # nodes that tell at which load the limit is reached
_CHUNK = 20_000  # nodes whose cycles are held at once


def over_the_cycle(field: Field, gauge: Gauge) -> Field:
    """With the instants that the gauge asks for."""
    if gauge.columns:
        return replace(field, mix=np.array([dict(gauge.columns)[course.column] for course in field.courses]).T)
    if gauge.extremes is None or field.courses[0].kind == "instant":
        return field
    return replace(field, mix=mix_of(field.courses, *gauge.extremes))


def heights_of(field: Field, gauge: Gauge, skin: Skin) -> Floats:
    """[copy, node], per unit load. σ_e is given on the surface alone, and closely only where a summit may be."""
    if not gauge.criteria:
        return field.envelope
    mesh, nodes = field.model.mesh, distinct(skin.nodes)
    heights, gauge = np.zeros((len(field.stress), len(mesh.points))), _near_the_limit(field, gauge, nodes)
    for copy in range(len(heights)):
        heights[copy, nodes] = amplitudes(field, gauge, copy, nodes, "rough")
    is_near_a_top = np.zeros(heights.shape, dtype=bool)
    for own, share in _regions(field, skin):
        is_near_a_top[:, own] |= heights[:, own] > share * (
            heights[:, own].max() if field.model.zones else np.quantile(heights[:, own], 0.99)
        )
    for copy, flags in enumerate(is_near_a_top):
        heights[copy, flags] = amplitudes(field, gauge, copy, np.flatnonzero(flags), "close")
    return heights


def amplitudes(field: Field, gauge: Gauge, copy: int, nodes: Ints, care: Care) -> Floats:
    """σ_e per unit load. A material that is not rated has none."""
    model, found = field.model, np.zeros(len(nodes))
    mix, names = np.eye(len(field.courses)) if field.mix is None else field.mix, [None, *model.inserts]
    for insert, criterion in (pair for pair in gauge.criteria if pair[0] in names):
        own = np.flatnonzero(np.isin(nodes, model.mesh.cells[model.bodies == names.index(insert)]))
        for some in np.array_split(own, 1 + len(own) // _CHUNK):
            found[some] = criterion.on_planes(
                field.stresses(copy, nodes[some]).over(mix, gauge.load, gauge.with_oil), care
            )[0]
    return found / gauge.load


def _near_the_limit(field: Field, gauge: Gauge, nodes: Ints) -> Gauge:
    """Beside a static stress the summits move with the load, and the safety factor needs those at the endurance load.

    An overloaded part keeps its own load, at which its life is wanted.
    """
    if field.static is None or not gauge.limit:
        return gauge
    highest = nodes[np.argsort(field.envelope[0, nodes])[-_SOUNDINGS // 2 :]]
    some, (low, high) = np.union1d(highest, nodes[:: 1 + len(nodes) // _SOUNDINGS]), (gauge.load, 1e4 * gauge.load)
    for _ in range(7):
        load = math.sqrt(low * high)
        is_reached = load * amplitudes(field, replace(gauge, load=load), 0, some, "rough").max() > gauge.limit
        low, high = (low, load) if is_reached else (load, high)
    return replace(gauge, load=low)


def _regions(field: Field, skin: Skin) -> Iterable[tuple[Ints, float]]:
    model = field.model
    if model.zones:
        return (
            (distinct(model.mesh.face_nodes(side)), _IN_A_ZONE) for zone in model.zones.values() for side in zone.sides
        )
    bodies = model.bodies[skin.faces // 4]
    return ((distinct(skin.nodes[bodies == body]), _IN_A_PART) for body in np.unique(bodies))
