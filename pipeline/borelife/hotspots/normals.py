"""Which way is out at a node of the surface, where it may lie on an edge or on a cut through the real part."""

from dataclasses import dataclass

import numpy as np

from borelife.elasticity.field import Field
from borelife.mesh.numbers import distinct
from borelife.mesh.shapes import unit
from borelife.mesh.skin import SMOOTH, Skin
from borelife_geometry.model import Floats, Ints

_PULLED = 0.7  # the cosine between σ₁ and a face's normal, beyond which the face cannot be a free one
_FLAT = 5e-3  # of a plane's extent: how far rounded coordinates may put its nodes off it
_STILL = 1e-3  # of its largest displacement: how far a plane of symmetry may seem to move across itself


@dataclass(frozen=True, eq=False)
class Cut:
    """A flat face that is no surface of the real part: σ₁ pulls on it, or it is a plane of symmetry."""

    normal: Floats  # outward, fitted to all its nodes, since rounding tilts a single element's
    nodes: Ints
    level: float  # of its innermost node, along the normal
    is_mirror: bool  # it is seen not to move across itself


@dataclass(frozen=True, eq=False)
class Facing:
    normals: Floats  # [face, xyz]: outward, of each free face that meets at the node; two or more on an edge
    cuts: tuple[Cut, ...]

    @property
    def outward(self) -> Floats:
        """On an edge it halves the angle."""
        return within(self.normals.sum(axis=0), self.cuts)


def facing(field: Field, skin: Skin, node: int, pull: Floats, planes: dict[int, Cut | None] | None = None) -> Facing:
    """`pull` is the direction of σ₁. `planes` keeps what is found of each sheet, for the next node."""
    rows, places = skin.at(node)
    normals, sheets = skin.normals[rows, places], skin.sheets[rows]
    planes = {} if planes is None else planes
    meeting = np.unique(sheets).tolist() if np.ptp(sheets) else []
    planes |= {sheet: _plane(field, skin, sheet) for sheet in meeting if sheet not in planes}
    cuts = {k: cut for k in meeting if (cut := planes[k]) and (cut.is_mirror or abs(cut.normal @ pull) >= _PULLED)}
    is_unpulled = np.abs(normals @ pull) < _PULLED
    is_free = is_unpulled & ~np.isin(sheets, list(cuts))
    if not is_free.any():
        return Facing(_distinct(normals[is_unpulled] if is_unpulled.any() else normals), ())
    return Facing(_distinct(normals[is_free]), tuple(cuts.values()))


def within(direction: Floats, cuts: tuple[Cut, ...]) -> Floats:
    """The nearest direction that lies in all of them, unless that is far from it."""
    if not cuts:
        return unit(direction)
    normals = np.reshape([cut.normal for cut in cuts], (-1, 3))
    kept = unit(direction) - np.linalg.lstsq(normals, normals @ unit(direction), rcond=0.1)[0]
    return unit(kept if np.linalg.norm(kept) > 0.5 else direction)


def _distinct(normals: Floats) -> Floats:
    """One for each smooth face, however many elements it has at the node."""
    is_alike = normals @ normals.T > SMOOTH
    return unit(is_alike[is_alike.argmax(axis=1) == np.arange(len(normals))] @ normals)


def _plane(field: Field, skin: Skin, sheet: int) -> Cut | None:
    """The cut that a flat sheet would be."""
    nodes = distinct(skin.nodes[skin.sheets == sheet])
    points = field.model.mesh.points[nodes]
    normal = np.linalg.eigh(np.cov(points.T))[1][:, 0]
    normal *= np.sign(skin.normals[skin.sheets == sheet, 0].sum(axis=0) @ normal) or 1
    if np.ptp(points @ normal) > 2 * _FLAT * np.linalg.norm(points - points.mean(axis=0), axis=1).max():
        return None
    shifts = field.displacement[:, :, nodes]
    is_mirror = bool(np.abs(shifts @ normal).max() < _STILL * np.linalg.norm(shifts, axis=-1).max())
    return Cut(normal, nodes, float((points @ normal).min()), is_mirror)
