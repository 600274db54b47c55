"""A notch that runs round in a ring, such as a shaft's shoulder, of which a flat section holds only a piece."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from borelife.cycle.tensors import as_matrices
from borelife.elasticity.field import Field
from borelife.hotspots.normals import Cut, Facing, facing
from borelife.hotspots.spot import Section
from borelife.mesh.numbers import distinct
from borelife.mesh.shapes import TRIANGLE, shape_functions, unit
from borelife.mesh.skin import Skin
from borelife_geometry.model import Floats, Ints

_LEVEL = 0.5  # of the peak; a ring's far side is meshed coarsely, and comes out lower than it is
_AHEAD, _ONWARD = 0.85, 0.35  # the least cosines: from the way to a step, and from one node's way to the next one's
_CENTRE = shape_functions(TRIANGLE, np.full(2, 1 / 3))[1]  # the derivatives there


def ring_length(field: Field, skin: Skin, top: int, section: Section) -> float:
    """In mm, or 0 if there is no ring. A model that ends at planes of symmetry has a share of one, and that is made so
    long that the section's count of them closes the ring at least once.

    A ring runs at right angles to σ₁, or else along its notch, as in torsion. A pulled bar has none: its stress hardly
    falls within the ring's radius, and the flat section holds it all.
    """
    ridge = _Ridge(field, skin, top, {}, {})
    for along in [ridge.across_pull] + [ridge.along_notch] * (not ridge.is_plain_hoop):
        length, shares = ridge.way_round(along)
        if abs(section.slope) * length * shares > math.pi * section.profile[0]:
            return length * max(shares / section.count, 1)
    return 0


@dataclass(frozen=True, eq=False)
class _Ridge:
    """The highly stressed surface round a top."""

    field: Field
    skin: Skin
    top: int
    planes: dict[int, Cut | None]
    known: dict[int, tuple[Floats, Facing]]  # of each node that was passed: the direction of σ₁, and the way out

    def way_round(self, along: Callable[[int], Floats]) -> tuple[float, float]:
        """Its length in the model, or 0, and how many of these make the whole ring."""
        way = along(self.top)
        length, mirror = self._walk(along, way)
        if mirror is None:
            return length, 1
        rest, other = self._walk(along, -way)
        sector = 0 if other is None else math.acos(np.clip(-mirror @ other, -1, 1))
        return (length + rest, 2 * math.pi / sector) if sector > 0.01 else (0, 1)

    def across_pull(self, node: int) -> Floats:
        return np.cross(self._facing(node).outward, self._pull(node))

    def along_notch(self, node: int) -> Floats:
        """At right angles to the direction in which the surface is most hollow."""
        return self._curvatures(node)[1]

    @property
    def is_plain_hoop(self) -> bool:
        """σ₁ runs round a surface that has no notch, such as a tube's outside, so the flat section is the whole one."""
        (across, along), way = self._curvatures(self.top)
        return bool(across > -abs(along) / 2 and abs(way @ self._pull(self.top)) > _AHEAD)

    def _curvatures(self, node: int) -> tuple[Floats, Floats]:
        """The principal ones of the faces at a node, in proportion, negative where hollow; the larger's direction."""
        outward = self._facing(node).outward
        rows, places = self.skin.at(node)
        rows = rows[self.skin.normals[rows, places] @ outward > 0.5]
        plane = np.linalg.svd(outward[None])[2][1:]
        tangents = _CENTRE @ self.field.model.mesh.points[self.skin.nodes[rows]]
        turns = _CENTRE @ self.skin.normals[rows]
        curvature = plane @ (np.linalg.pinv(tangents) @ turns).sum(axis=0) @ plane.T
        values, directions = np.linalg.eigh(curvature + curvature.T)
        return values, directions[:, -1] @ plane

    def _walk(self, along: Callable[[int], Floats], way: Floats) -> tuple[float, Floats | None]:
        """Each time to the highest node ahead: the length back to the top, or to a mirror and its normal; else 0."""
        points, heights = self.field.model.mesh.points, self.field.envelope[0]
        here, walked, seen = self.top, 0.0, set[int]()
        while here not in seen and np.linalg.norm(way) > 0.5:
            seen.add(here)
            for cut in self._facing(here).cuts if here in self.skin.edges else ():
                if cut.is_mirror and cut.normal @ way > _AHEAD:
                    return walked, cut.normal
            beside = self.skin.nodes[self.skin.at(here)[0]]
            reach = 1.5 * np.linalg.norm(points[beside] - points[here], axis=-1).max()
            if math.dist(points[here], points[self.top]) < min(reach, walked / 5):
                return walked + _arc(points[self.top] - points[here], way, along(self.top)), None
            near = self._nodes[self._tree.query_ball_point(points[here], reach)]
            steps = points[near] - points[here]
            if not (is_ahead := steps @ way > _AHEAD * np.linalg.norm(steps, axis=1)).any():
                break
            best = np.flatnonzero(is_ahead)[heights[near[is_ahead]].argmax()]
            here, onward = int(near[best]), along(int(near[best]))
            if abs(onward @ way) < _ONWARD:
                break
            walked, way = walked + _arc(steps[best], way, onward), onward * np.sign(onward @ way)
        return 0, None

    def _facing(self, node: int) -> Facing:
        return self._at(node)[1]

    def _pull(self, node: int) -> Floats:
        return self._at(node)[0]

    def _at(self, node: int) -> tuple[Floats, Facing]:
        if node not in self.known:
            values, directions = np.linalg.eigh(as_matrices(self.field.at_instants(self.field.stress[0, :, node])))
            pull = directions[values[:, -1].argmax(), :, -1]
            self.known[node] = pull, facing(self.field, self.skin, node, pull, self.planes)
        return self.known[node]

    @cached_property
    def _nodes(self) -> Ints:
        heights = self.field.envelope[0]
        return distinct(self.skin.nodes[heights[self.skin.nodes] > _LEVEL * heights[self.top]])

    @cached_property
    def _tree(self) -> KDTree:
        return KDTree(self.field.model.mesh.points[self._nodes])


def _arc(step: Floats, first: Floats, last: Floats) -> float:
    """The way that a step makes along a circle with these tangents; what it strays to the side does not count."""
    first, last = unit(first), unit(last) * (1 if first @ last >= 0 else -1)
    turn = math.acos(min(float(first @ last), 1))
    return float(step @ unit(first + last) / np.sinc(turn / (2 * math.pi)))
