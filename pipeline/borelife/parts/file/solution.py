"""A user's part, solved or read: its hot spots, with the user's numbers and what to be wary of in them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from borelife.basics.cautions import Caution, cautions
from borelife.basics.errors import InputError
from borelife.case.case import Case
from borelife.elasticity.field import Field
from borelife.hotspots.discovery import Found, Search, discover, discover_both_ways
from borelife.hotspots.spot import Gauge, HotSpot, Survey
from borelife.hotspots.terrain import Terrain, terrain_of
from borelife.hotspots.von_mises import surveyed
from borelife.parts.file.examination import resolution
from borelife.parts.file.facets import Facets
from borelife.parts.file.finishes import rougher_flanks, roughness_at
from borelife.parts.file.gauge import usual_gauge
from borelife.parts.file.keys import FilePart, file_of
from borelife.parts.file.places import places_of
from borelife.parts.file.refining import COULD_DECIDE, Settling, finite_by_material
from borelife_geometry.model import Flags, Floats, Ints

_SPARE = 3  # more hot spots are meshed finely than are rated, as the case's own criterion may rank them otherwise
_GUESSED_OIL = Caution(
    "assumed",
    "A result does not say what is wet, so the compression across the surface is taken as oil that enters a crack. "
    "Where a wall is dry, set fatigue.oil_in_cracks = false.",
)


@dataclass(frozen=True, eq=False)
class FileSolution:
    field: Field
    part: FilePart
    facets: Facets
    finishes: Floats | None  # R_z of each facet
    unsettled: tuple[Mapping[str, Flags], ...]  # by cause, the nodes with no finite stress; then under a negative load
    given: Flags | None = None  # the nodes that a result has its stress at
    numbers: Ints | None = None  # the user's for each node; −1 for those that were added
    source: Mapping[str, Any] | None = None
    cautions: tuple[Caution, ...] = ()
    is_first_order: bool = False
    settling: Settling | None = None

    @property
    def singular(self) -> dict[str, Flags]:
        """A cause is judged by σ₁, so a squeezed face seems to have one unless the negated field clears it."""
        return {cause: flags & self.unsettled[1][cause] for cause, flags in self.unsettled[0].items()}

    def found(self, terrain: Terrain, gauge: Gauge, is_bare: bool = False) -> Found:
        spare = _SPARE * (is_bare and bool(gauge.criteria))
        search = Search(self.part.hot_spots + spare, self.part.recurs, self.given, is_bare)
        if gauge.may_reverse:
            return discover_both_ways(terrain, self.unsettled, search)
        return discover(terrain, self.unsettled[0] if gauge.extremes is None else self.singular, search)

    def relief(self, case: Case) -> tuple[dict[str, HotSpot], Floats, Field]:
        """By a gauge that knows no strength: the bare hot spots, each node's height, and the field over the cycle."""
        terrain = terrain_of(self.field, gauge := usual_gauge(case))
        heights = np.maximum(terrain.heights[0], terrain.negated.envelope[0] if gauge.may_reverse else 0)
        return self.found(terrain, gauge, is_bare=True)[1], heights, terrain.field

    def survey(self, gauge: Gauge) -> Survey:
        terrain = terrain_of(self.field, gauge)
        zones, found = self.found(terrain, gauge)
        if not found:
            raise InputError(
                f"{file_of(self.part)}: has no tensile stress on its surface. Check the loads, or the field and step."
            )
        survey = surveyed(terrain, gauge, zones, found, self.singular.values())
        spots, unsettled = self.settling.judged(terrain.field, survey.spots) if self.settling else (survey.spots, [])
        coarse = resolution.doubts(self.field, spots) if self.is_first_order else ()
        spots = self._located(spots)
        said = (
            *(() if gauge.criteria else self._squeezed(terrain, spots)),
            *self.cautions,
            *cautions("mesh", coarse, "grave"),
            *unsettled,
            *self._left_out(spots),
            *self._rough_flanks(terrain, spots),
            *[_GUESSED_OIL] * (gauge.with_oil and self.given is not None and bool(self.field.oil.any())),
        )
        return replace(survey, spots=spots, source=self.source, cautions=said)

    def _located(self, spots: Mapping[str, HotSpot]) -> dict[str, HotSpot]:
        places = places_of(self.facets, [spot.position or (0, 0, 0) for spot in spots.values()])
        return {
            name: replace(
                spot,
                node=self._number(spot),
                place=place,
                roughness_rz=None if self.finishes is None else roughness_at(self.facets, self.finishes, spot),
            )
            for (name, spot), place in zip(spots.items(), places, strict=True)
        }

    def _rough_flanks(self, terrain: Terrain, spots: Mapping[str, HotSpot]) -> Iterator[Caution]:
        if self.finishes is not None:
            nodes = self.field.model.mesh.face_nodes(self.facets.skin.faces)
            is_singular = np.any([flags[nodes] for flags in self.singular.values()], axis=(0, 2))
            yield from rougher_flanks(self.finishes, terrain.heights[0, nodes].mean(axis=1) * ~is_singular, spots)

    def _number(self, spot: HotSpot) -> int | None:
        if self.numbers is None:
            return None
        own = self.numbers >= 0
        return int(
            self.numbers[own][
                np.linalg.norm(self.field.model.mesh.points[own] - np.array(spot.position), axis=1).argmin()
            ]
        )

    def _squeezed(self, terrain: Terrain, spots: Mapping[str, HotSpot]) -> Iterator[Caution]:
        squeeze = float(np.quantile(terrain.negated.envelope[0], 0.99))
        if squeeze > 3 * max(spot.stress_per_load for spot in spots.values()):
            yield Caution(
                "compression",
                f"The part is mainly in compression, up to {squeeze:.3g} MPa for a unit of load. That is not rated, "
                "and may yield or buckle it far below the endurance load.",
                "grave",
            )

    def _left_out(self, spots: Mapping[str, HotSpot]) -> Iterator[Caution]:
        most, finite = self.part.hot_spots, [kin.values() for kin in finite_by_material(spots)]
        if any(len(kin) == most and min(kin) > COULD_DECIDE * max(kin) for kin in finite):
            yield Caution(
                "unrated",
                f"Only the {most} highest hot spots were rated; a lower one may be weaker. Raise part.hot_spots.",
            )
