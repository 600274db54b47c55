"""The search for the curved cell that holds a point, in compiled code.

An `Index` is a binary tree of boxes [node, low and negated high, xyz], in which node k holds 2 k and 2 k + 1; the cell
of each leaf; and each cell's map [cell, row, 3]. That is its first corner, the three rows that give the local
coordinates of the straight cell on its corners, and in those its six edges' bulges. Last come the largest bulge,
and the three edges from the first corner.
"""

import math

from borelife.basics.standalone import standalone
from borelife_geometry.model import Flags, Floats, Ints

Index = tuple[Floats, Ints, Floats]
Place = tuple[float, float, float, float]  # local coordinates, and the least barycentric one

SLACK = 0.15  # how far, in its local coordinates, a point may lie outside a cell that is still looked at
_BENT = 0.1  # likewise, how far a middle node lies off its straight edge
_WITHIN = -1e-6


@standalone
def search(index: Index, among: Flags, points: Floats, cells: Ints, places: Floats) -> None:
    """Each point's cell and its place there. Most lie in the last one's cell, or well inside another."""
    boxes, leaves, maps = index
    for point in range(len(points)):
        x, y, z = points[point, 0], points[point, 1], points[point, 2]
        cell, best = cells[max(point - 1, 0)], (0.0, 0.0, 0.0, -math.inf)
        if among[cell]:
            best = _place(maps, cell, x, y, z, -_WITHIN)
        for slack in -_WITHIN, SLACK:
            node = 1
            while node and not best[3] > _WITHIN:
                is_met = (boxes[node, 0, 0] <= x) & (boxes[node, 0, 1] <= y) & (boxes[node, 0, 2] <= z)
                is_met &= (boxes[node, 1, 0] <= -x) & (boxes[node, 1, 1] <= -y) & (boxes[node, 1, 2] <= -z)
                if is_met and node < len(leaves):
                    node *= 2
                    continue
                if is_met and among[leaves[node - len(leaves)]]:
                    place = _place(maps, leaves[node - len(leaves)], x, y, z, slack)
                    if place[3] > best[3]:
                        cell, best = leaves[node - len(leaves)], place
                while node & 1:
                    node >>= 1
                node += node > 0
        cells[point] = cell
        places[point, 0], places[point, 1], places[point, 2], places[point, 3] = best


@standalone
def _place(maps: Floats, cell: int, x: float, y: float, z: float, slack: float) -> Place:
    """In a cell that bulges much, Newton's method may need to start from the nearest point of a lattice."""
    x, y, z = x - maps[cell, 0, 0], y - maps[cell, 0, 1], z - maps[cell, 0, 2]
    a = x * maps[cell, 1, 0] + y * maps[cell, 2, 0] + z * maps[cell, 3, 0]
    b = x * maps[cell, 1, 1] + y * maps[cell, 2, 1] + z * maps[cell, 3, 1]
    c = x * maps[cell, 1, 2] + y * maps[cell, 2, 2] + z * maps[cell, 3, 2]
    if not min(a, b, c, 1 - a - b - c) > -slack - 1.5 * maps[cell, 10, 0]:
        return 0.0, 0.0, 0.0, -math.inf
    found = _newton(maps[cell], (a, b, c), min(max(a, 0.0), 1.0), min(max(b, 0.0), 1.0), min(max(c, 0.0), 1.0))
    if found[3] > _WITHIN or slack < SLACK or maps[cell, 10, 0] < _BENT:
        return found
    least, start = math.inf, (0.0, 0.0, 0.0)
    for i in range(5):
        for j in range(5 - i):
            for k in range(5 - i - j):
                u, v, w = (i + 0.1) / 4.4, (j + 0.1) / 4.4, (k + 0.1) / 4.4
                dx, dy, dz = -x, -y, -z
                for axis in range(3):
                    along, edge = _curved(maps[cell], axis, u, v, w)[0], maps[cell, 11 + axis]
                    dx, dy, dz = dx + along * edge[0], dy + along * edge[1], dz + along * edge[2]
                miss = dx * dx + dy * dy + dz * dz
                if miss < least:
                    least, start = miss, (u, v, w)
    again = _newton(maps[cell], (a, b, c), *start)
    return again if again[3] > found[3] else found


@standalone
def _newton(own: Floats, straight: tuple[float, float, float], u: float, v: float, w: float) -> Place:
    step = math.inf
    for _ in range(6):
        (a, au, av, aw), (b, bu, bv, bw) = _curved(own, 0, u, v, w), _curved(own, 1, u, v, w)
        c, cu, cv, cw = _curved(own, 2, u, v, w)
        a, b, c = straight[0] - a, straight[1] - b, straight[2] - c
        scale = 1 / (au * (bv * cw - bw * cv) + av * (bw * cu - bu * cw) + aw * (bu * cv - bv * cu))
        du = scale * (a * (bv * cw - bw * cv) + av * (bw * c - b * cw) + aw * (b * cv - bv * c))
        dv = scale * (au * (b * cw - bw * c) + a * (bw * cu - bu * cw) + aw * (bu * c - b * cu))
        dw = scale * (au * (bv * c - b * cv) + av * (b * cu - bu * c) + a * (bu * cv - bv * cu))
        u, v, w = min(max(u + du, -1.0), 2.0), min(max(v + dv, -1.0), 2.0), min(max(w + dw, -1.0), 2.0)
        step = abs(du) + abs(dv) + abs(dw)
        if not step > 1e-6:
            break
    return (u, v, w, min(u, v, w, 1 - u - v - w)) if step < 1e-3 else (0.0, 0.0, 0.0, -math.inf)


@standalone
def _curved(own: Floats, axis: int, u: float, v: float, w: float) -> tuple[float, float, float, float]:
    """One of the straight cell's coordinates, at these of the curved cell; and its three derivatives."""
    t, tu, uv, tv = 1 - u - v - w, 4 * own[4, axis], 4 * own[5, axis], 4 * own[6, axis]
    tw, uw, vw = 4 * own[7, axis], 4 * own[8, axis], 4 * own[9, axis]
    by_t = tu * u + tv * v + tw * w
    return (
        (u if axis == 0 else v if axis == 1 else w) + t * by_t + uv * u * v + uw * u * w + vw * v * w,
        (axis == 0) + tu * t + uv * v + uw * w - by_t,
        (axis == 1) + tv * t + uv * u + vw * w - by_t,
        (axis == 2) + tw * t + uw * u + vw * v - by_t,
    )
