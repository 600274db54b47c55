"""All that is read from a field at the top of one hill."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from borelife.cycle.tensors import as_matrices, first_principal
from borelife.elasticity.field import Field
from borelife.hotspots.mesh_error import error_at
from borelife.hotspots.peaks import CAP
from borelife.hotspots.points import Point, highest_point, middle_point
from borelife.hotspots.sections import nominal_profile, sample_section
from borelife.hotspots.sites import Site, site_of
from borelife.hotspots.slopes import tensor_slopes
from borelife.hotspots.spot import LEAST_PEAK, HotSpot, Revolution, Section
from borelife.hotspots.terrain import Terrain
from borelife.mesh.symmetry import frames
from borelife_geometry.model import Floats, Ints, Zone

_ONE_SIDED = 0.8  # the length of the mean normal of a top that reaches a third of the way round
_ALIKE = 0.2  # two sections through one notch differ by less in their slope and in the wall's thickness
_SQUEEZED = 0.25  # σ₁ over the compression


@dataclass(frozen=True, eq=False)
class Top:
    terrain: Terrain
    zone: Zone
    point: Point

    @cached_property
    def bare(self) -> HotSpot:
        """With only its height and its place."""
        terrain, point, model = self.terrain, self.point, self.terrain.field.model
        x, y, z = (self._frame @ (point.weights @ model.mesh.points[point.face])).tolist()
        return HotSpot(
            max(point.of(terrain.field.envelope), LEAST_PEAK),
            (x, y, z),
            insert=[None, *model.inserts][model.bodies[self.zone.faces[0] // 4]],
            node=point.node,
            equivalent=max(point.of(terrain.heights), LEAST_PEAK) if terrain.is_damage else None,
        )

    @cached_property
    def field(self) -> Field:
        """That of its section: the compression, where it is mainly squeezed."""
        terrain, least = self.terrain, np.linalg.eigvalsh(_tensors(self.terrain.field, self.point)).min()
        is_squeezed = terrain.is_damage and self.bare.stress_per_load < -_SQUEEZED * least
        return terrain.negated if is_squeezed else terrain.field

    def described(self, section: Section) -> HotSpot:
        field, point, frame, (instant, site) = self.terrain.field, self.point, self._frame, self._own_site
        stresses = field.stresses(point.copy, point.face).blended(point.weights, frame)
        angles, pull = field.shaft_angles, self._pull(point)[1]
        return replace(
            self.bare,
            mesh_error=error_at(self.field, self.terrain.skin, point, instant, self._faces),
            surroundings=section,
            revolution=None if angles is None else Revolution(angles, pull @ _tensors(field, point) @ pull),
            pressure=max(float(field.at_instants(stresses.oil)[instant]), 0),
            notch_stress=max(self._peak, float(first_principal(-field.stress[:, :, np.unique(self._faces)]).max()))
            if self.zone.is_weld
            else None,
            stresses=stresses,
            inward=tuple((frame @ site.inward).tolist()),
            slopes=tensor_slopes(field, point.copy, site, float(section.depths[-1])),
            pull=tuple((frame @ pull).tolist()),
        )

    def section(self) -> Section:
        return self._sampled(self._own_site[1], self._peak)

    def through_middle(self) -> Section:
        """Of its own hill, as the highest point of a flat top moves with the mesh, and with it the section's direction.

        A ring, a bent ridge or a level barrel has no middle on its crest, and keeps the highest point. So does a
        top whose middle lies in another notch, or on a plateau beside it.
        """
        heights, point, skin = self.terrain.heights, self.point, self.terrain.skin
        height, own = point.of(heights), self.section()
        is_capped = (heights[point.copy, self._faces] > (1 - CAP) * height).any(axis=1)
        normals = skin.normals[skin.rows(self.zone.faces)[is_capped], 3:].reshape(-1, 3)
        if point.node in skin.edges or np.linalg.norm(normals.sum(axis=0)) <= _ONE_SIDED * len(normals):
            return own
        middle = self._middle(point.copy, self._faces[is_capped], (1 - CAP) * height)
        if middle.of(heights) < (1 - CAP / 2) * height or middle.node in skin.edges:
            return own
        found = self._through(middle, point)
        pairs = (found.slope, own.slope), (found.depths[-1], own.depths[-1])
        return found if all(math.isclose(*pair, rel_tol=_ALIKE) for pair in pairs) else own

    def through_cap(self, copy: int, nodes: Ints, level: float) -> Section:
        """Of this hill or another in its zone. A top on an edge has no middle on the surface."""
        heights, faces = self.terrain.heights, self._faces
        start = top = highest_point(heights, copy, int(nodes[heights[copy, nodes].argmax()]), faces)
        if top.node not in self.terrain.skin.edges:
            start = self._middle(copy, faces[np.isin(faces, nodes).any(axis=1)], level)
        section = self._through(start, top)
        return replace(section, nominal=nominal_profile(section))

    def _middle(self, copy: int, faces: Ints, level: float) -> Point:
        return middle_point(self.terrain.heights, copy, level, faces, self.field.model.mesh.points)

    def _through(self, start: Point, top: Point) -> Section:
        """From a point on the hill with that top, scaled to the peak."""
        own, heights = max(start.of(self.field.envelope), LEAST_PEAK), self.terrain.heights
        found = self._sampled(self._site(start)[1], own).scaled(self._peak / own)
        middle, highest = (each.of(heights) / self.point.of(heights) for each in (start, top))
        raised = highest * self._peak / found.stress[0].max()  # a section beside the top is raised to it
        return replace(found, share=min(max(middle, raised), 1))

    def _sampled(self, site: Site, peak: float) -> Section:
        return sample_section(self.field, site, peak, self.zone.ring, self.zone.count or self.field.model.sectors or 1)

    def _site(self, point: Point) -> tuple[int, Site]:
        """With the instant of its largest σ₁."""
        skin, (instant, pull) = self.terrain.skin, self._pull(point)
        around = skin.rows(self.zone.faces)[(self._faces == point.node).any(axis=1)]
        weights = dict(zip(point.face.tolist(), point.weights.tolist(), strict=True))
        frame = frames(self.field.model.sectors)[point.copy]
        return instant, site_of(self.field, skin, around, point.node, weights, pull, frame)

    def _pull(self, point: Point) -> tuple[int, Floats]:
        """The instant and the direction of its largest σ₁."""
        values, directions = np.linalg.eigh(_tensors(self.field, point))
        instant = int(values[:, -1].argmax())
        return instant, directions[instant, :, -1]

    @cached_property
    def _own_site(self) -> tuple[int, Site]:
        return self._site(self.point)

    @cached_property
    def _peak(self) -> float:
        return max(self.point.of(self.field.envelope), LEAST_PEAK)

    @cached_property
    def _faces(self) -> Ints:
        return self.terrain.faces_of(self.zone)

    @property
    def _frame(self) -> Floats:
        return frames(self.terrain.field.model.sectors)[self.point.copy]


def _tensors(field: Field, point: Point) -> Floats:
    return as_matrices(field.at_instants(point.weights @ field.stress[point.copy][:, point.face]))
