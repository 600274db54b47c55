"""The separate hot spots of a part that has no zones."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from borelife.hotspots.points import highest_point
from borelife.hotspots.rings import ring_length
from borelife.hotspots.spot import HotSpot
from borelife.hotspots.terrain import Terrain
from borelife.hotspots.top import Top
from borelife.mesh.numbers import distinct
from borelife.mesh.skin import Skin
from borelife_geometry.model import Flags, Floats, Ints, Mesh, Zone

MOST_UNSETTLED = 3  # peaks without a finite stress that are named in each material
_PROMINENCE = 0.1  # how far a summit must rise above the way to a higher one, as a share of its height
_LOWEST = 0.5  # as a share of the highest that has a finite value
_CLEAR = 0.05  # of the part's size: this far from a singular node, the stress counts as finite
_EQUAL = 1e-4  # stresses that differ by less than this share may owe their order to rounding
_PAIRS = np.array(list(combinations(range(6), 2)))  # an element cannot show two hills, so all its nodes are neighbours


Found = tuple[dict[str, Zone], dict[str, HotSpot]]


@dataclass(frozen=True, eq=False)
class Search:
    """Where the stress is `given` at some nodes, a peak is the value at one of these, and its error is not known."""

    most: int  # hot spots in each material
    recurs: int = 1
    given: Flags | None = None
    is_bare: bool = False  # only their heights and places are wanted


def discover(terrain: Terrain, unsettled: Mapping[str, Flags], search: Search, way: str = "") -> Found:
    """For each material by itself, the highest first. `unsettled` marks, by cause, the nodes with no finite stress."""
    field, skin, heights, given = terrain.field, terrain.skin, terrain.heights[0], search.given
    model = field.model
    candidates = np.ones(len(heights), dtype=bool) if given is None else given
    summits = _summits(
        np.where(candidates, heights, heights - 0.05 * abs(heights)), skin.nodes[:, _PAIRS].reshape(-1, 2)
    )
    summits = _centred(summits, np.where(candidates, heights, -np.inf), skin, model.mesh.points)
    tops = distinct(hills := summits[skin.nodes])
    tops = tops[np.argsort(-heights[tops], kind="stable")]
    causes = {cause: _widened(flags, skin.nodes, heights) for cause, flags in unsettled.items()}

    def of_material(nodes: Ints) -> Iterator[tuple[Zone, HotSpot]]:
        lowest, finite = _LOWEST * _highest_clear_of(causes, nodes, model.mesh, heights), list[float]()
        singular = 0
        for top in tops[np.isin(tops, nodes) & (heights[tops] > lowest)].tolist():
            if len(finite) == search.most or (finite and heights[top] < _LOWEST * finite[0]):
                break
            cause = next((cause for cause, flags in causes.items() if flags[top]), None)
            if cause is not None and (singular := singular + 1) > MOST_UNSETTLED:
                continue
            zone = Zone(
                (skin.faces[np.unique(np.flatnonzero(hills == top) // 6)],), count=search.recurs, stands_alone=True
            )
            if given is not None and not given[top]:
                beside = np.unique(skin.nodes[(skin.nodes == top).any(axis=1)])
                top = int(max(beside[given[beside]], key=heights.__getitem__))
            spot = _hot_spot(terrain, zone, top, cause, search)
            finite += [spot.height] * spot.converges
            yield zone, spot

    zones, spots = dict[str, Zone](), dict[str, HotSpot]()
    for body, label in enumerate(["", *(f"{name}_" for name in model.inserts)]):
        for number, found in enumerate(of_material(distinct(skin.nodes[model.bodies[skin.faces // 4] == body])), 1):
            zones[f"{label}{way}spot_{number}"], spots[f"{label}{way}spot_{number}"] = found
    return zones, spots


def discover_both_ways(terrain: Terrain, unsettled: Sequence[Mapping[str, Flags]], search: Search) -> Found:
    """Also those that are pulled when the load reverses, as far as they reach half of their material's highest."""
    zones, ahead = discover(terrain, unsettled[0], search)
    more, others = discover(
        Terrain(terrain.negated, terrain.skin, terrain.negated.envelope), unsettled[1], search, "reverse_"
    )
    spots = dict(ahead)
    for name, spot in others.items():
        kin = [each.stress_per_load for each in ahead.values() if each.insert == spot.insert and each.converges]
        if spot.stress_per_load > _LOWEST * max(kin, default=0):
            zones[name], spots[name] = more[name], replace(spot, is_reverse=True)
    return zones, spots


def _hot_spot(terrain: Terrain, zone: Zone, node: int, singularity: str | None, search: Search) -> HotSpot:
    point = highest_point(terrain.heights, 0, node, terrain.faces_of(zone))
    if search.given is not None:
        point = replace(point, weights=(point.face == node).astype(float))
    top = Top(terrain, zone, point)
    if singularity or search.is_bare:
        return replace(top.bare, singularity=singularity)
    section = top.through_middle()
    spot = top.described(replace(section, ring=ring_length(top.field, terrain.skin, node, section)))
    return spot if search.given is None else replace(spot, mesh_error=None)


def _highest_clear_of(causes: Mapping[str, Flags], nodes: Ints, mesh: Mesh, heights: Floats) -> float:
    """A singular peak's hill may hold a whole highly stressed arm, and a far lower hill must not give the verdict."""
    singular = nodes[np.any([np.zeros(len(nodes), bool), *(flags[nodes] for flags in causes.values())], axis=0)]
    points, clear = mesh.points, _CLEAR * mesh.size
    distances = KDTree(points[singular]).query(points[nodes], distance_upper_bound=1.01 * clear)[0]
    return float(heights[nodes[distances > clear]].max(initial=0))


def _widened(flags: Flags, faces: Ints, heights: Floats) -> Flags:
    """To the nodes beside those that are highly stressed too: such a peak may come out one node from its cause."""
    beside = np.full(len(flags), -np.inf)
    np.maximum.at(beside, faces, np.where(flags[faces], heights[faces], -np.inf).max(axis=1, keepdims=True))
    return flags | (beside > 0.4 * heights)


def _centred(summits: Ints, heights: Floats, skin: Skin, points: Floats) -> Ints:
    """Of a level ridge or plateau, the node farthest from an edge stands for the hill, whatever its number."""
    tops = heights[summits]
    level = np.flatnonzero(np.isfinite(tops) & (heights >= tops - _EQUAL * abs(tops)))
    level = level[np.isin(level, skin.nodes)]  # each node inside is a hill of its own
    if not len(skin.edges):
        return summits
    level = level[np.argsort(-KDTree(points[skin.edges]).query(points[level])[0], kind="stable")]
    hills, firsts = np.unique(summits[level], return_index=True)
    chosen = np.arange(len(summits))
    chosen[hills] = level[firsts]
    return chosen[summits]


def _summits(heights: Floats, links: Ints) -> Ints:
    """For each node, the summit of its hill. A bump on a hill's flank belongs to that hill."""
    ranks = np.argsort(np.argsort(heights, kind="stable"))
    by_rank, highest = np.argsort(ranks), ranks.copy()
    np.maximum.at(highest, links.ravel(), ranks[links[:, ::-1]].ravel())
    summits = by_rank[highest]
    for _ in range(len(heights).bit_length()):
        summits = summits[summits]

    passes = links[summits[links[:, 0]] != summits[links[:, 1]]]
    passes = passes[np.argsort(-np.minimum(*heights[passes.T]), kind="stable")]
    passes = passes[np.sort(np.unique(np.sort(summits[passes], axis=1) @ [len(heights), 1], return_index=True)[1])]
    flooded, hills = dict[int, int](), np.arange(len(heights))  # each summit's higher one, once the water is that low

    def leader(summit: int) -> int:
        while summit in flooded:
            flooded[summit], summit = flooded.get(flooded[summit], flooded[summit]), flooded[summit]
        return summit

    for ends, level in zip(summits[passes].tolist(), heights[passes].min(axis=1).tolist(), strict=True):
        (low, _), (high, entry) = sorted(((leader(end), end) for end in ends), key=lambda pair: ranks[pair[0]])
        if low != high:
            flooded[low] = high
            if heights[low] - level < _PROMINENCE * abs(heights[low]):
                hills[low] = entry
    for _ in range(len(heights).bit_length()):
        hills = hills[hills]
    return hills[summits]
