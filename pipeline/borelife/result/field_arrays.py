"""The named arrays of field.vtu, from a solved field."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.spatial import KDTree

from borelife.basics.threads import side_by_side
from borelife.case.load import peak_of
from borelife.cycle.tensors import transformed
from borelife.elasticity.field import Field
from borelife.fatigue.spectrum import Counted, Spectrum
from borelife.hotspots.heights import amplitudes, over_the_cycle
from borelife.hotspots.spot import Gauge, Survey
from borelife.hotspots.terrain import terrain_of
from borelife.mesh.symmetry import frames, join
from borelife.result.lives import Life, lives_at
from borelife.result.record import Result
from borelife.viewer.stored_field import LONGEST_LIFE, PEAK, STRESS_AT, WETTED_AT, StoredField
from borelife_geometry.model import Floats, Ints, Mesh

_LARGEST_MARGIN = 100


def stored_field(
    field: Field, gauge: Gauge, survey: Survey, result: Result, life: Life, spectrum: Spectrum
) -> StoredField:
    field = over_the_cycle(field, gauge)
    model, load, copies = field.model, peak_of(result.case.load), len(field.stress)
    joined, placements = join(model.mesh, model.sectors, copies), frames(model.sectors)[:copies]

    def at_load(values: Floats) -> Floats:
        return (load * joined.gather(values)).astype(np.float32)

    zones = np.full(len(model.mesh.points), -1, dtype=np.int32)
    for number, own in reversed(list(enumerate(survey.faces.values()))):  # where two overlap, the first counts
        zones[model.mesh.face_nodes(own)] = number
    zones, nearest = (joined.gather(each[None]) for each in (zones, _nearest(zones, model.mesh, model.bodies)))
    peak = at_load(field.envelope)
    heights = at_load(_equivalent(field, replace(gauge, limit=0))) if gauge.criteria else peak
    if gauge.limit and gauge.criteria:  # the hot spots were sought at another load
        rated = {name: zone.equivalent_amplitude for name, zone in result.zones.items()}
        spots = {name: replace(survey.spots[name], equivalent=at / load) for name, at in rated.items() if at}
        survey = replace(survey, spots={**survey.spots, **spots})
    arrays: dict[str, np.ndarray] = {
        PEAK: peak,
        **({"equivalent_amplitude": heights} if gauge.criteria else {}),
        **_life_and_margin(heights, nearest, survey, result, life, spectrum),
        "stress": at_load(np.array([transformed(*pair) for pair in zip(field.stress[:, 0], placements, strict=True)])),
        "displacement": at_load(field.displacement[:, 0] @ placements.swapaxes(1, 2)),
        "zone": zones,
    }
    angles = [0.0] if field.shaft_angles is None else field.shaft_angles.round(6).tolist()
    instants = {f"{angle:05.1f}": k for k, angle in enumerate(angles) if angle < 360}  # at a jump, the one after it
    at_instants = field.envelope[:, None] if field.shaft_angles is None else field.first_principal
    if field.static is not None:
        arrays["static_stress"] = joined.gather(
            np.array([transformed(*pair) for pair in zip(field.static.stress[:, 0], placements, strict=True)])
        ).astype(np.float32)
    arrays |= {STRESS_AT + angle: at_load(at_instants[:, k]) for angle, k in instants.items()}
    arrays |= {
        WETTED_AT + angle: joined.gather((field.oil[:, k] if len(angles) > 1 else field.oil.max(axis=1)) >= 0.5).astype(
            np.uint8
        )
        for angle, k in instants.items()
    }
    return StoredField(joined.mesh, arrays)


def _nearest(zones: Ints, mesh: Mesh, bodies: Ints) -> Ints:
    """For each node, the nearest zone in its own material, or −1 where that has none."""
    nearest = zones.copy()
    for body in np.unique(bodies):
        is_own = np.zeros(len(zones), dtype=bool)
        is_own[mesh.cells[bodies == body]] = True
        if (known := is_own & (zones >= 0)).any():
            tree = KDTree(mesh.points[known], balanced_tree=False, compact_nodes=False)
            found = side_by_side(partial(tree.query, eps=0.05), np.array_split(mesh.points[is_own & ~known], 4))
            nearest[is_own & ~known] = zones[known][np.concatenate([places for _, places in found])]
    return nearest


def _equivalent(field: Field, gauge: Gauge) -> Floats:
    """σ_e [copy, node] per unit load: roughly, but for the surface round the summits."""
    terrain, nodes = terrain_of(field, gauge), np.arange(len(field.model.mesh.points))
    inside = np.setdiff1d(nodes, terrain.skin.nodes)
    for copy, heights in enumerate(terrain.heights):
        heights[inside] = amplitudes(field, gauge, copy, inside, "rough")
    return terrain.heights


def _life_and_margin(
    heights: Floats, zones: Ints, survey: Survey, result: Result, life: Life, spectrum: Spectrum
) -> dict[str, Floats]:
    """Each point is rated like its zone's hot spot, under the load that gives that one the point's own height.

    What a zone does not have is NaN.
    """
    lives, margins = np.full((2, len(heights)), np.nan, dtype=np.float32)
    for number, (name, zone) in enumerate(result.zones.items()):
        if zone.status == "not-converged" or number not in zones:
            continue
        least = (zone.endurance_load or peak_of(result.case.load)) / _LARGEST_MARGIN
        loads = np.maximum(heights[zones == number] / survey.spots[name].height, least)
        levels = np.linspace(loads.min(), loads.max(), 20 if isinstance(spectrum, Counted) else 50)
        table = lives_at(life, name, levels, spectrum).clip(1, LONGEST_LIFE)
        lives[zones == number] = 10 ** np.interp(loads, levels, np.log10(table))
        margins[zones == number] = (zone.endurance_load or np.nan) / loads
    return {"life": lives, "margin": margins}
