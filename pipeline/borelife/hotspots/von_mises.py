"""The largest von Mises stress of each zone and of the rest of the part. It need not lie where σ₁ peaks."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import reduce

import numpy as np

from borelife.basics.threads import side_by_side
from borelife.cycle.stresses import Stresses, once
from borelife.cycle.tensors import von_mises
from borelife.elasticity.field import Field
from borelife.hotspots.spot import Gauge, HotSpot, Peak, Survey
from borelife.hotspots.terrain import Terrain
from borelife.mesh.symmetry import frames
from borelife_geometry.model import Flags, Floats, Ints, Zone

_NOTABLE = 1.02  # less above the zones' highest is that same peak, seen from just over the border


def surveyed(
    terrain: Terrain,
    gauge: Gauge,
    zones: Mapping[str, Zone],
    spots: Mapping[str, HotSpot],
    singular: Iterable[Flags] | None = None,
) -> Survey:
    """Over all instants. The elements at a `singular` surface node are left out: by default, at sharp inner corners."""
    field, model, mesh = terrain.field, terrain.field.model, terrain.field.model.mesh
    alone = _largest(field, 1, None)
    total = alone if field.static is None else _largest(field, gauge.load, field.static) / gauge.load
    has_several = field.mix is not None and len(field.courses) > 1  # a proof test applies them together
    together = [_largest(replace(field, mix=once(field.courses)), 1, None)] if has_several else []
    nodes = (
        terrain.skin.inner_corners
        if singular is None
        else np.concatenate([terrain.skin.nodes[flags[terrain.skin.nodes]] for flags in singular])
    )
    for heights in alone, total, *together:
        heights[:, mesh.cells[np.isin(mesh.cells, nodes).any(axis=1)]] = 0

    def tops(nodes: Ints) -> list[tuple[int, int]]:
        """Of the case's load with the static stress, of a far higher load, and of a proof test."""
        places = (divmod(int(heights[:, nodes].argmax()), len(nodes)) for heights in (total, alone, *together))
        return [(copy, int(nodes[place])) for copy, place in places]

    def strained(places: Iterable[tuple[int, int]]) -> tuple[Stresses, ...]:
        return tuple(
            field.stresses(copy, np.array([node])).blended(np.ones(1), np.eye(3))
            for copy, node in dict.fromkeys(places)
        )

    highest, spots = np.zeros((len(model.inserts) + 1, 2)), dict(spots)
    for name, spot in spots.items():
        if spot.stresses is not None:
            places, body = tops(mesh.face_nodes(zones[name].faces).ravel()), model.bodies[zones[name].faces[0] // 4]
            largest = float(max(alone[places[1]], von_mises(field.at_instants(spot.stresses.tensors)).max()))
            spots[name] = replace(spot, von_mises=largest, strained=(spot.stresses, *strained(places)))
            highest[body] = np.maximum(highest[body], [largest if total is alone else total[places[0]], largest])
    elsewhere = []
    for body, insert in enumerate([None, *model.inserts]):
        (copy, node), other, *proved = places = tops(mesh.cells[model.bodies == body].ravel())
        is_proved_here = proved and together[0][proved[0]] > _NOTABLE * highest[body, 1]
        if is_proved_here or ([total[copy, node], alone[other]] > _NOTABLE * highest[body]).any():
            x, y, z = (frames(model.sectors)[copy] @ mesh.points[node]).tolist()
            elsewhere.append(Peak(float(alone[other]), (x, y, z), insert, strained(places)))
    return Survey(spots, {name: zone.cover for name, zone in zones.items()}, tuple(elsewhere))


def _largest(field: Field, load: float, static: Field | None) -> Floats:
    """[copy, node]."""

    def of_copy(copy: int) -> Floats:
        cycle = field.instants(copy)
        return reduce(
            np.maximum,
            map(von_mises, cycle if static is None else (static.stress[copy, 0] + load * each for each in cycle)),
        )

    return np.array(side_by_side(of_copy, range(len(field.stress))))
