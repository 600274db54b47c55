"""How far a peak stress may lie from the one that an ever finer mesh would give."""

import math

import numpy as np

from borelife.elasticity.field import Field
from borelife.hotspots.points import Point
from borelife.hotspots.spot import LEAST_PEAK
from borelife.mesh.skin import Skin
from borelife_geometry.model import Floats, Ints, Mesh

_FLOOR = 0.003  # what noise cannot show: the steps in shaft angle, and the parabolas that stand for circles


def error_at(field: Field, skin: Skin, point: Point, instant: int, faces: Ints) -> float:
    """Of the σ₁ at a point on these faces [face, 6]."""
    noise = field.noise_mix[instant] @ field.noise[point.copy] / max(point.of(field.envelope), LEAST_PEAK)
    return mesh_error(field.model.mesh, skin, noise, faces[(faces == point.node).any(axis=1)])


def local_noise(noise: Floats) -> float:
    """The root mean square of a noise [..., node] round a peak; of several, the largest."""
    return math.sqrt(np.mean(noise**2, axis=-1).max())


def mesh_error(mesh: Mesh, skin: Skin, noise: Floats, faces: Ints) -> float:
    """Relative, from each node's noise as a share of the peak, and the nodes of the `faces` round the peak.

    Coarse elements at the peak show as noise there, and the error outgrows the noise where they barely resolve it.
    Coarse elements nearby make the part too stiff; they show in the mean over the whole surface, weighted by the solid
    angle that each face takes up from the peak. The factors were set on random blocks so that a finer mesh falls within
    the estimate; benchmarks/mesh_error.py checks that on other ones.
    """
    corners = mesh.points[skin.nodes[:, :3]]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    squared_distances = np.sum((corners.mean(axis=1) - mesh.points[faces].mean(axis=(0, 1))) ** 2, axis=1)
    nearby = np.average(np.sqrt(np.mean(noise[skin.nodes] ** 2, axis=1)), weights=areas / (areas + squared_distances))
    local = local_noise(noise[np.unique(faces)])
    return math.hypot(min(1.3 + 20 * local, 2.2) * local, 0.95 * nearby, _FLOOR)
