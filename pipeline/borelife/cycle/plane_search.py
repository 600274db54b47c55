"""The compiled search for the critical plane. Its inner loops run over planes, so that they use vector instructions."""

import math
from functools import cache

import numpy as np

from borelife.basics.standalone import rounded_freely
from borelife_geometry.model import Floats

_RING = 32  # normals that are tried at once while climbing
_MOST_PAIRED = 64  # instants; with more, the longest chord is the greatest of 32 widths, at most 0.12 % short


@cache
def _grid(count: int) -> tuple[Floats, Floats]:
    """Normals [xyz, plane] spread evenly over a hemisphere along a Fibonacci spiral, and their projections."""
    z, turn = (np.arange(count) + 0.5) / count, math.pi * (3 - math.sqrt(5)) * np.arange(count)
    normals = np.array([np.sqrt(1 - z * z) * np.cos(turn), np.sqrt(1 - z * z) * np.sin(turn), z], dtype=np.float32)
    projections = np.empty((3, 6, count), dtype=np.float32)
    _project(normals, projections)
    return normals, projections


def search(cycles: Floats, constants: Floats, planes: int, climbs: int, is_creased: bool) -> Floats:
    """σ_e and the normal [point, 4] for cycles [point, instant, 6], from the best `climbs` hills among some planes."""
    rows, found = 2 * cycles.shape[1] + 5, np.empty((len(cycles), 4), np.float32)
    work = np.empty((rows, planes), np.float32), np.empty(planes, np.float32)
    ring = tuple(np.empty((*shape, _RING), np.float32) for shape in ((3,), (3, 6), (rows,), ()))
    _search(cycles, constants, *_grid(planes), climbs, is_creased, work, ring, found)
    return found


@rounded_freely
def _search(
    cycles: Floats,
    constants: Floats,
    grid: Floats,
    projections: Floats,
    climbs: int,
    is_creased: bool,
    room: tuple[Floats, Floats],
    ring: tuple[Floats, ...],
    found: Floats,
) -> None:
    # How many hills are climbed in any case, the share of σ_e² below which another cannot win, and the last step.
    surely, rival, finest = (3, 0.85, 2e-3) if is_creased else (1, 0.95, 0.015)
    instants, planes, (work, squares) = cycles.shape[1], grid.shape[1], room
    spacing = math.sqrt(2 * math.pi / planes)
    for point in range(len(cycles)):
        _rate(cycles[point], constants, projections, 0 if instants <= 16 else 8, work, squares)
        best = squares[squares.argmax()]
        found[point, 1], found[point, 2], found[point, 3] = grid[:, squares.argmax()]
        for climb in range(climbs):
            start = squares.argmax()
            if squares[start] <= (0 if climb < surely else rival * best):
                break
            height, x, y, z = _climb(cycles[point], constants, grid[:, start], 0.7 * spacing, finest, ring)
            if height > best or not climb:
                best, found[point, 1], found[point, 2], found[point, 3] = height, x, y, z
            x, y, z, near = grid[0, start], grid[1, start], grid[2, start], np.float32(math.cos(2 * spacing))
            for k in range(planes):
                squares[k] = 0 if abs(x * grid[0, k] + y * grid[1, k] + z * grid[2, k]) > near else squares[k]
        found[point, 0] = math.sqrt(best)


@rounded_freely
def _climb(
    cycle: Floats, constants: Floats, start: Floats, step: float, finest: float, ring: tuple[Floats, ...]
) -> tuple[float, float, float, float]:
    """To the best of two rings round the normal. They turn from step to step, since the top may lie on a crease."""
    (normals, projections, work, squares), best = ring, 0.0
    x, y, z = start[0], start[1], start[2]
    for turn in range(40):
        ux, uy, uz, vx, vy, vz = _within(x, y, z)
        for k in range(_RING):
            angle, reach = 2 * math.pi * (k + 0.618 * turn) / _RING, 0 if k == 0 else step if k % 2 else 0.4 * step
            along, across, scale = reach * math.cos(angle), reach * math.sin(angle), 1 / math.sqrt(1 + reach * reach)
            normals[0, k] = scale * (x + along * ux + across * vx)
            normals[1, k] = scale * (y + along * uy + across * vy)
            normals[2, k] = scale * (z + along * uz + across * vz)
        _project(normals, projections)
        _rate(cycle, constants, projections, 0 if len(cycle) <= _MOST_PAIRED else 32, work, squares)
        top = squares.argmax()
        best, x, y, z = squares[top], normals[0, top], normals[1, top], normals[2, top]
        if top % 2 == 0 or best < (1 + 1e-4) * squares[0]:
            step *= 0.4
        if step < finest:
            break
    return best, x, y, z


@rounded_freely
def _within(x: float, y: float, z: float) -> tuple[float, float, float, float, float, float]:
    """Two unit vectors at right angles within a plane (Duff et al. 2017)."""
    sign = 1.0 if z >= 0 else -1.0
    a = -1 / (sign + z)
    return 1 + sign * x * x * a, sign * x * y * a, -sign * x, x * y * a, sign + y * y * a, -1.0 * y


@rounded_freely
def _project(normals: Floats, projections: Floats) -> None:
    """[3, 6, plane]: from a tensor's components to the normal stress and the two shears."""
    for k in range(normals.shape[1]):
        x, y, z = normals[0, k], normals[1, k], normals[2, k]
        ux, uy, uz, vx, vy, vz = _within(x, y, z)
        for axis, (p, q, r) in enumerate(((1.0 * x, 1.0 * y, 1.0 * z), (ux, uy, uz), (vx, vy, vz))):
            projections[axis, 0, k], projections[axis, 3, k] = x * p, x * q + y * p
            projections[axis, 1, k], projections[axis, 4, k] = y * q, y * r + z * q
            projections[axis, 2, k], projections[axis, 5, k] = z * r, x * r + z * p


@rounded_freely
def _rate(cycle: Floats, constants: Floats, projections: Floats, widths: int, work: Floats, squares: Floats) -> None:
    """σ_e² on each plane. The longest chord is that of all pairs of instants, or else the greatest of some `widths`."""
    instants, planes, zero, half = len(cycle), len(squares), np.float32(0), np.float32(0.5)
    us, vs, low, high, spare = work[:instants], work[instants:-5], work[-5], work[-4], work[-3]
    low[:], high[:] = 0, 0
    for t in range(instants):  # from the first instant, or a large mean would round a small amplitude away
        change = _difference(cycle[t], cycle[0])
        _apply(projections[0], change, spare)
        _apply(projections[1], change, us[t])
        _apply(projections[2], change, vs[t])
        for k in range(planes):
            low[k], high[k] = min(low[k], spare[k]), max(high[k], spare[k])
    _chords(us, vs, widths, work[-2], work[-1], squares)
    first, (a, b, d) = cycle[0], (constants[0], constants[1], constants[2])
    _apply(projections[0], (first[0], first[1], first[2], first[3], first[4], first[5]), spare)
    for k in range(planes):
        amplitude, shear = half * (high[k] - low[k]), half * half * a * squares[k]
        mean = min(
            max(spare[k] + half * (high[k] + low[k]), -amplitude),
            np.float32(3) * np.sqrt(amplitude * amplitude + shear),
        )
        opening = max(amplitude + d * mean, zero)
        squares[k] = shear + b * opening * opening


@rounded_freely
def _difference(p: Floats, q: Floats) -> tuple[float, float, float, float, float, float]:
    return p[0] - q[0], p[1] - q[1], p[2] - q[2], p[3] - q[3], p[4] - q[4], p[5] - q[5]


@rounded_freely
def _apply(rows: Floats, s: tuple[float, float, float, float, float, float], out: Floats) -> None:
    xx, yy, zz, xy, yz, xz = rows[0], rows[1], rows[2], rows[3], rows[4], rows[5]
    for k in range(len(out)):
        out[k] = s[0] * xx[k] + s[1] * yy[k] + s[2] * zz[k] + s[3] * xy[k] + s[4] * yz[k] + s[5] * xz[k]


@rounded_freely
def _chords(us: Floats, vs: Floats, widths: int, low: Floats, high: Floats, squares: Floats) -> None:
    squares[:] = 0
    for one in range(0 if widths else len(us)):
        for other in range(one):
            u, v, p, q = us[one], vs[one], us[other], vs[other]
            for k in range(len(squares)):
                squares[k] = max(squares[k], (u[k] - p[k]) * (u[k] - p[k]) + (v[k] - q[k]) * (v[k] - q[k]))
    for width in range(widths):
        cos, sin = np.float32(math.cos(math.pi * width / widths)), np.float32(math.sin(math.pi * width / widths))
        low[:], high[:] = 0, 0
        for t in range(1, len(us)):
            u, v = us[t], vs[t]
            for k in range(len(squares)):
                along = cos * u[k] + sin * v[k]
                low[k], high[k] = min(low[k], along), max(high[k], along)
        for k in range(len(squares)):
            squares[k] = max(squares[k], (high[k] - low[k]) * (high[k] - low[k]))
