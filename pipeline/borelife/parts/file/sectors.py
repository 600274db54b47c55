"""A result of only a sector of the part. A slice of a body of revolution is completed to the whole ring."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from scipy.spatial import KDTree

from borelife.cycle.tensors import COLUMNS, ROWS, as_matrices, first_principal, von_mises
from borelife.parts.file.examination.sample import Solved
from borelife.parts.file.faces import Outside
from borelife_geometry.model import MIRRORED_NODES, Flags, Floats, Mesh

_WIDEST_SLICE = math.radians(30.1)
_COPIES = 24  # a thinner slice is stretched round the axis, since nothing varies that way


@dataclass(frozen=True, eq=False)
class Sector:
    """It lies between the angles 0 and `angle` about the third of its axes."""

    origin: Floats
    axes: Floats  # [axis, xyz]
    angle: float
    uncut: Flags  # the faces of the skin that lie on neither side

    @property
    def count(self) -> int:
        return round(2 * math.pi / self.angle)

    def cylindrical(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        x, y, z = ((points - self.origin) @ self.axes.T).T
        return np.hypot(x, y), np.arctan2(y, x), z

    def around(self, points: Floats) -> Floats:
        """The unit vectors round the axis; none on it."""
        ways = np.cross(self.axes[2], points - self.origin)
        return ways / np.maximum(np.linalg.norm(ways, axis=-1, keepdims=True), 1e-300)


@dataclass(frozen=True, eq=False)
class _Plane:
    normal: Floats
    offset: float
    faces: Flags  # of the skin


def slice_of(solved: Solved) -> Sector | None:
    """Where neither the shape nor the stress varies round an axis."""
    narrow = (sector for sector in _wedges(solved.outside) if sector.angle < _WIDEST_SLICE)
    return next((sector for sector in narrow if _is_alike_all_round(solved, sector)), None)


def sector_cutting(solved: Solved, top: int) -> Sector | None:
    """Where the notch at this node runs round an axis from cut to cut, and a crack would follow it."""
    nodes = np.r_[top, np.unique(solved.outside.skin.nodes)]
    heights, pull = first_principal(solved.stress[nodes]), np.linalg.eigh(as_matrices(solved.stress[top]))[1][:, -1]
    for sector in _wedges(solved.outside):
        radii, angles, z = sector.cylindrical(solved.points[nodes])
        is_alike = (np.hypot(radii - radii[0], z - z[0]) < 0.03 * radii[0]) & (heights > 0.6 * heights[0])
        thirds = np.histogram(angles[is_alike].clip(0, sector.angle), 3, (0, sector.angle))[0]
        is_wide = sector.angle > _WIDEST_SLICE  # a narrow one's three thirds say nothing of its shape
        if is_wide and thirds.all() and abs(pull @ sector.around(solved.points[top])) < 0.8:
            return sector
    return None


def whole_ring(solved: Solved, sector: Sector) -> Solved:
    """Every other copy of the mesh is mirrored, so that they meet; the field is only turned, since it may twist."""
    split, copies = solved.outside.split, min(_COPIES, 2 * math.ceil(math.pi / sector.angle - 0.01))
    radii, own, z = sector.cylindrical(solved.points)
    starts, ends = (_is_on(solved, sector, angle) for angle in (0, sector.angle))
    is_on_axis = starts & ends
    radii[is_on_axis] = 0
    own = np.where(starts, 0, np.where(ends, sector.angle, own))
    copy, share = np.arange(copies)[:, None], own / sector.angle
    angles = (copy + np.where(copy % 2, 1 - share, share)) * 2 * math.pi / copies

    owners = np.where(starts, (copy + 1) // 2 * 2 % copies, np.where(ends, copy // 2 * 2, copy)) * ~is_on_axis
    kept, numbers = np.unique(owners * len(radii) + np.arange(len(radii)), return_inverse=True)
    cells = numbers.reshape(copies, -1)[:, split.mesh.cells]
    cells[1::2] = cells[1::2][..., MIRRORED_NODES]
    nodes, angles = kept % len(radii), angles.ravel()[kept]
    points = np.column_stack([radii[nodes] * np.cos(angles), radii[nodes] * np.sin(angles), z[nodes]])
    turns = sector.axes.T @ _about_z(angles - own[nodes]) @ sector.axes

    mesh = Mesh(sector.origin + points @ sector.axes, cells.reshape(-1, 10))
    ring = replace(
        split, mesh=mesh, sources=split.sources[nodes], blend=split.blend[nodes], origins=np.tile(split.origins, copies)
    )
    return Solved(
        Outside(ring, {}, is_solid=False),
        (turns @ as_matrices(solved.stress[nodes]) @ turns.swapaxes(1, 2))[:, ROWS, COLUMNS],
        None if solved.displacement is None else np.einsum("nij,nj->ni", turns, solved.displacement[nodes]),
    )


def _wedges(outside: Outside) -> Iterator[Sector]:
    """Between any two flat faces that hold the whole part."""
    for one, other in combinations(_bounding_planes(outside), 2):
        if (sine := np.linalg.norm(axis := np.cross(other.normal, one.normal))) > 1e-3:
            origin = np.linalg.solve([one.normal, other.normal, axis], [one.offset, other.offset, 0])
            axes = np.array([np.cross(axis / sine, one.normal), -one.normal, axis / sine])
            yield Sector(origin, axes, math.atan2(sine, -one.normal @ other.normal), ~one.faces & ~other.faces)


def _bounding_planes(outside: Outside) -> list[_Plane]:
    skin, points, tolerance = outside.skin, outside.split.mesh.points, 1e-3 * outside.split.mesh.size
    corners, planes = points[skin.nodes[:, :3]], list[_Plane]()
    vectors = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    sums = np.column_stack([np.bincount(skin.sheets, each) for each in vectors.T])
    sizes = np.linalg.norm(sums, axis=1)
    flat = np.flatnonzero(sizes > 0.9999 * np.bincount(skin.sheets, np.linalg.norm(vectors, axis=1)))
    for sheet in flat[np.argsort(-sizes[flat])][:12]:
        normal = sums[sheet] / sizes[sheet]
        heights = corners @ normal
        offset = float(heights[skin.sheets == sheet].mean())
        if heights.max() < offset + tolerance and not any(plane.faces[skin.sheets == sheet].any() for plane in planes):
            is_along = vectors @ normal > 0.99 * np.linalg.norm(vectors, axis=1)
            planes.append(_Plane(normal, offset, is_along & (heights.min(axis=1) > offset - tolerance)))
    return planes


def _is_alike_all_round(solved: Solved, sector: Sector) -> bool:
    skin, uncut = solved.outside.skin, sector.uncut
    around = sector.around(solved.points[skin.nodes[uncut, 3:]].mean(axis=1))
    if np.abs(np.vecdot(around, skin.normals[uncut, 3:].mean(axis=1))).max(initial=0) > 0.05 + sector.angle / 2:
        return False
    radii, angles, z = sector.cylindrical(solved.points)
    places, heights = np.column_stack([radii, z]), von_mises(solved.stress)
    cut, others = np.flatnonzero(_is_on(solved, sector, 0)), np.flatnonzero(angles > 0.3 * sector.angle)
    nearest = cut[KDTree(places[cut]).query(places[others], k=6)[1].clip(0, len(cut) - 1)]
    beyond = np.abs(heights[others] - heights[others].clip(heights[nearest].min(axis=1), heights[nearest].max(axis=1)))
    return bool(beyond.max() < 0.15 * heights.max())


def _is_on(solved: Solved, sector: Sector, angle: float) -> Flags:
    """The nodes of the cut at this angle."""
    skin, across = solved.outside.skin, np.array([-math.sin(angle), math.cos(angle), 0]) @ sector.axes
    is_on = np.zeros(len(solved.points), dtype=bool)
    is_on[skin.nodes[skin.normals.mean(axis=1) @ across * (1 if angle else -1) > 0.9]] = True
    return is_on


def _about_z(angles: Floats) -> Floats:
    cos, sin, none = np.cos(angles), np.sin(angles), np.zeros_like(angles)
    return np.moveaxis(np.array([[cos, -sin, none], [sin, cos, none], [none, none, none + 1]]), -1, 0)
