"""Sampling the stress on the section through a hot spot."""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from borelife.elasticity.field import Field
from borelife.hotspots.sites import Site
from borelife.hotspots.spot import Section
from borelife.mesh.shapes import unit
from borelife_geometry.model import Flags, Floats, Ring

_DEPTHS, _FAR_DEPTHS = 33, 14
_STEEP = 0.05  # of the peak: a rise between two depths that a straight line would not follow
_OFFSETS = 40  # to either side
GRAZING = -0.03  # a point on the true surface lies this little outside the cells that approximate it
_BEARING = 0.04  # a line whose mean lies further below the highest does not count towards the nominal one
_EVEN = 1e-3  # a stress that changes by less than this share through the wall has no lines of equal stress


def sample_section(field: Field, site: Site, peak: float, ring: Ring | None, count: int) -> Section:
    """x runs along the inward normal, z along the surface at right angles to σ₁: straight, or round a ring."""
    thickness = _thickness(field, site)
    depths = _depths(field, site, peak, thickness)
    below = site.point + depths[:, None] * site.inward
    across, shear = _across_edge(field, site, depths)
    offsets, points = _swept(below, site, ring, shear, field.model.mesh.size)
    stress, clearance = field.probe(points @ site.frame.T, site.body)
    stress = np.where(clearance > GRAZING, stress, 0)
    scale = peak / stress[0, _OFFSETS] if stress[0, _OFFSETS] > peak / 2 else 1  # the site may lie beside the peak
    stress *= scale
    is_found = clearance[:, _OFFSETS] > GRAZING  # all of this line lies in the wall, though its ends only just
    is_found[0], stress[0, _OFFSETS] = True, peak
    stress[:, _OFFSETS] = np.interp(depths, depths[is_found], stress[is_found, _OFFSETS])
    near = _near(depths, stress[:, _OFFSETS], site.element_size)
    slope = peak * _relative_slope(depths[near], offsets, stress[near])
    slope = math.copysign(math.hypot(slope, scale * across), slope)
    return Section(depths, offsets, stress, slope, count, _foreign(stress, peak), thickness < field.model.depth_limit)


def nominal_profile(section: Section) -> Floats:
    """The mean of the lines through the wall that bear most. The single highest would pick the mesh's noise."""
    stress = section.stress.clip(0, section.profile[0])
    is_own = ~np.broadcast_to(section.foreign, stress.shape).any(axis=0) | (section.offsets == 0)
    means = is_own * np.trapezoid(stress, section.depths, axis=0)
    weights = (means / means.max() - 1 + _BEARING).clip(0) ** 2 * np.gradient(section.offsets)
    return np.average(stress, axis=1, weights=weights)


def _depths(field: Field, site: Site, peak: float, thickness: float) -> Floats:
    """Close together below the hot spot, and also below a notch in the wall's far face, which counts towards L_e."""
    depths = _graded(thickness, min(site.element_size / 8, thickness / _DEPTHS), _DEPTHS - 1)
    (within, far), _ = _on_line(field, site, depths[-2:])
    if far - within < _STEEP * peak:
        return depths
    rest = thickness - depths[-4]
    return np.r_[depths[:-4], thickness - _graded(rest, rest / 100, _FAR_DEPTHS)[::-1]]


def _on_line(field: Field, site: Site, depths: Floats) -> tuple[Floats, Floats]:
    return field.probe((site.point + depths[:, None] * site.inward) @ site.frame.T, site.body)


def _thickness(field: Field, site: Site) -> float:
    """How far the inward normal runs before it leaves the part."""
    inside, outside = 0.0, field.model.depth_limit
    for _ in range(2):
        depths = np.linspace(inside, outside, 101)
        _, clearance = _on_line(field, site, depths[1:])
        left = np.flatnonzero(clearance < -1e-3)
        if not len(left):
            return outside
        inside, outside = depths[left[0] : left[0] + 2]
    return float(inside + outside) / 2


def _graded(length: float, first_step: float, steps: int) -> Floats:
    """From 0 to `length`, in steps that grow from about `first_step`."""
    share = np.linspace(0, 1, steps + 1)
    even = min(1, first_step * steps / length)
    return length * (even * share + (1 - even) * share**3)


def _swept(below: Floats, site: Site, ring: Ring | None, shear: Floats, reach: float) -> tuple[Floats, Floats]:
    """The offsets, and the points [depth, offset, xyz] that the line below the hot spot passes through."""

    def both_ways(length: float) -> Floats:
        half = _graded(length, site.element_size / 3, _OFFSETS)
        return np.r_[-half[:0:-1], half]

    along = np.cross(site.inward, site.pull)
    if np.linalg.norm(along) < 1e-6:  # σ₁ pulls on the face itself, so any direction within it will do
        along = np.cross(site.inward, np.eye(3)[np.abs(site.inward).argmin()])
    if ring is not None:
        round_ring = np.diff(ring.carried(below, np.array([-1e-4, 1e-4]))[0], axis=0)[0] / 2e-4
        radius = float(np.linalg.norm(round_ring))
        if abs(along @ round_ring) > math.sqrt(0.5) * radius * np.linalg.norm(along):
            offsets = both_ways(math.pi * radius)
            return offsets, ring.carried(below, offsets / radius)
    offsets = both_ways(reach)
    return offsets, below[:, None] + offsets[:, None] * (unit(along) + (unit(along) @ shear) * site.inward)


def _foreign(stress: Floats, peak: float) -> Flags:
    """The samples that belong to a higher hot spot: those above this one, and those that climb to the other.

    With no clear dip on the way there, the two share one hill, and only the first kind are foreign.
    """
    if not (higher := stress > 1.03 * peak).any():
        return higher
    hill, is_high = np.zeros_like(higher), stress > 0.97 * peak
    hill[0, _OFFSETS] = True
    while (wider := is_high & ~hill & sliding_window_view(np.pad(hill, 1), (3, 3)).any(axis=(2, 3))).any():
        hill |= wider
    if higher[hill].any():
        return higher
    padded, places = np.pad(stress, 1, constant_values=-np.inf), np.pad(np.arange(stress.size).reshape(stress.shape), 1)
    heights, numbers = (sliding_window_view(grid, (3, 3)).reshape(stress.size, 9) for grid in (padded, places))
    summits = numbers[np.arange(stress.size), heights.argmax(axis=1)]
    for _ in range(stress.size.bit_length()):
        summits = summits[summits]
    return higher | (higher.ravel()[summits] & (summits != summits[_OFFSETS])).reshape(stress.shape)


def _near(depths: Floats, profile: Floats, element_size: float) -> Flags:
    """The depths that a slope is fitted to: through two elements or more, since one element's own is far too low."""
    gentle = np.logical_and.accumulate(profile > 0.65 * profile[0]) & (depths < 0.7 * depths[-1])
    return gentle | (depths <= max(2 * element_size, depths[5]))


def _relative_slope(depths: Floats, offsets: Floats, stress: Floats) -> float:
    """A single line of samples is noisy by a tenth, so those beside it count too, while the stress keeps its level."""
    fallen = (np.abs(stress[0] / stress[0, _OFFSETS] - 1) > 0.07) | (stress == 0).any(axis=0)
    fallen[_OFFSETS] = False
    stretch = np.cumsum(fallen)
    beside = (stretch == stretch[_OFFSETS]) & ~fallen
    profile = np.average(stress[:, beside] / stress[0, beside], axis=1, weights=np.gradient(offsets)[beside])
    return _first_slope(depths, profile - 1)


def _across_edge(field: Field, site: Site, depths: Floats) -> tuple[float, Floats]:
    """The slope at right angles to the depth, which is 0 at a peak on a smooth surface but need not be on an edge.

    With it comes the shear that lays the section's rows along the lines of equal stress, so that they cover a face that
    is stressed across its width. It is the depth that a row gains for each mm sideways, and keeps every area.
    """
    if site.fan is None:
        return 0, np.zeros(3)
    points = site.point + depths[:, None] * (site.inward + np.multiply.outer([[0], [1], [-1]], site.fan))
    (middle, one, other), clearance = field.probe(points @ site.frame.T, site.body)
    fitted, spread = (
        _near(depths, middle, site.element_size) & (clearance > GRAZING).all(axis=0),
        math.hypot(*site.fan),
    )
    if fitted.sum() < 5:
        return 0, np.zeros(3)
    down = _first_slope(depths[fitted], (middle - middle[0])[fitted])
    across = _first_slope(depths[fitted], (one - other)[fitted]) / (2 * spread)
    if abs(down) * depths[-1] <= _EVEN * abs(middle[0]):
        return across, np.zeros(3)
    along_face = 1 / math.tan(2 * math.atan(spread))
    return across, np.clip(-across / down, -along_face, along_face) * unit(site.fan)


def _first_slope(depths: Floats, changes: Floats) -> float:
    """Of a cubic through the origin."""
    return float(np.polynomial.polynomial.polyfit(depths, changes, deg=[1, 2, 3], w=np.sqrt(np.gradient(depths)))[1])
