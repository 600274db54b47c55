"""Finding points in curved cells, which scikit-fem's probes cannot do."""

import math
from dataclasses import dataclass
from functools import reduce

import numpy as np

from borelife.mesh.shapes import TETRAHEDRON, batches, inverse, shape_functions
from borelife_geometry.model import EDGES, Flags, Floats, Ints, Mesh

_SLACK = 0.15  # how far, in its local coordinates, a point may lie outside a cell that is still looked at
_BENT = 0.1  # likewise, how far a middle node lies off its straight edge
_OFF_STRAIGHT = np.eye(10)[4:] - np.eye(10)[EDGES].mean(axis=1)  # from a cell's nodes, the middle ones' bulge
_STARTS = (np.array([each for each in np.ndindex(5, 5, 5) if sum(each) <= 4]) + 0.1) / 4.4  # a lattice within a cell


@dataclass(frozen=True, eq=False)
class Located:
    nodes: Ints  # [point, 10], of the cell that holds the point or comes nearest to it
    weights: Floats  # [point, 10], which interpolate nodal values
    clearance: Floats  # [point], its least barycentric coordinate: negative outside the mesh


@dataclass(frozen=True, eq=False)
class _Cells:
    """Each in the local coordinates of the straight cell on its corners."""

    mesh: Mesh
    origins: Floats  # [cell, xyz]
    slopes: Floats  # [cell, xyz, 4], of the barycentric coordinates, with the first corner's last
    bulges: Floats  # [cell, edge, 3], of the middle nodes. A long cell along a ring may bulge by more than its width
    floors: Floats  # [cell, 4]: the least that each barycentric coordinate can be within the curved cell

    def barycentric(self, cell: Ints, points: Floats) -> Floats:
        """[pair, 4], of points [pair, xyz]."""
        arms = points - self.origins.take(cell, axis=0)
        return np.einsum("pi,pij->pj", arms, self.slopes.take(cell, axis=0)) + np.array([0, 0, 0, 1])

    def planes(self) -> Floats:
        """[side, 4, cell]: n and d, such that n · x + d is the depth within a box that holds the cell and its slack."""
        offsets = np.array([0, 0, 0, 1]) - np.einsum("ci,cij->cj", self.origins, self.slopes) - self.floors + _SLACK
        planes = np.concatenate([self.slopes, offsets[:, None]], axis=1) / np.linalg.norm(self.slopes, axis=1)[:, None]
        return np.ascontiguousarray(planes.T)

    def nodes(self, cell: Ints) -> Floats:
        return self.mesh.points.take(self.mesh.cells.take(cell, axis=0), axis=0)


def locate(mesh: Mesh, points: Floats) -> Located:
    cells, cell, point = _candidates(mesh, points)
    mesh, bulges = cells.mesh, cells.bulges
    straight = cells.barycentric(cell, points.take(point, axis=0))
    local = straight[:, :3]
    inside = np.roll(_barycentric(local.clip(0, 1)), 1, axis=1).clip(0)
    guess = local - ((4 * inside[:, EDGES[:, 0]] * inside[:, EDGES[:, 1]])[:, None] @ bulges.take(cell, axis=0))[:, 0]
    ranks, is_found = _rank(point, _clearance(guess)), np.zeros(len(points), dtype=bool)
    tries = []
    for is_next in ranks == 0, (ranks > 0) & (ranks < 4):
        tried = np.flatnonzero(is_next & ~is_found[point])
        tries.append((tried, *_newton(cells.nodes(cell[tried]), points[point[tried]], guess[tried])))
        is_found[point[tried[tries[-1][2] > -1e-6]]] = True
    tried, placed, clearance = map(np.concatenate, zip(*tries, strict=True))

    # In a cell that bulges that much the guess is no guide, so a point still lost is sought in each that could hold it.
    is_bent = np.abs(bulges).max(axis=(1, 2), initial=0) > _BENT
    again = np.flatnonzero(~is_found[point] & is_bent[cell] & (straight > cells.floors[cell] - _SLACK / 5).all(axis=1))
    nodes, sought = cells.nodes(cell[again]), points[point[again]]
    replaced, recleared = _newton(nodes, sought, _nearest_start(nodes, sought))
    cell, point = cell[np.r_[tried, again]], point[np.r_[tried, again]]
    local, clearance = np.r_[placed, replaced], np.r_[clearance, recleared]

    best = _rank(point, clearance) == 0
    found = Located(np.zeros((len(points), 10), dtype=int), np.zeros((len(points), 10)), np.full(len(points), -np.inf))
    found.nodes[point[best]] = mesh.cells[cell[best]]
    found.weights[point[best]] = shape_functions(TETRAHEDRON, local[best])[0]
    found.clearance[point[best]] = clearance[best]
    return found


def _candidates(mesh: Mesh, points: Floats) -> tuple[_Cells, Ints, Ints]:
    """The cells near the points, and the pairs of one of those and a point that may lie in it.

    Each cell is held against ever smaller clusters of the points, so a long one meets few that it does not hold.
    """
    centres, radii = mesh.spheres[:3], 1.05 * mesh.spheres[3]
    is_near = np.ones(len(radii), dtype=bool)
    for along, places in zip(centres, points.T, strict=True):
        is_near &= np.abs(along - (places.min() + places.max()) / 2) <= radii + np.ptp(places) / 2
    depth = max(1, math.ceil(math.log(len(points), 4)))
    order = _bisected(points, 2 * depth)
    ordered = np.ascontiguousarray(points[order].T)
    near, spheres = np.flatnonzero(is_near), np.vstack([centres[:, is_near], radii[is_near]])
    is_met = np.zeros(len(near), dtype=bool)
    for ball in _balls(ordered, 4 ** min(depth, 2)).T:
        is_met |= _meets_sphere(ball, spheres)
    near, spheres = near[is_met], np.ascontiguousarray(spheres[:, is_met])
    cells = _described(Mesh(mesh.points, mesh.cells[near]))

    cell, cluster = np.arange(len(near)), np.zeros(len(near), dtype=int)
    planes = cells.planes()
    for level in range(depth):
        balls = _balls(ordered, 4 ** (level + 1))
        if level == depth - 1:
            balls[3, np.diff(order, prepend=-1) == 0] = np.nan
        quarters, kept = np.ascontiguousarray(balls.reshape(4, -1, 4).swapaxes(1, 2)), []
        for some in batches(len(cell), 4000):
            balls = quarters.take(cluster[some], axis=-1)
            quarter, pair = np.nonzero(_meet(balls, spheres.take(cell[some], -1), planes.take(cell[some], -1)))
            kept.append([cell[some][pair], 4 * cluster[some][pair] + quarter])
        cell, cluster = np.hstack([np.zeros((2, 0), int), *kept])
    return cells, cell, order[cluster]


def _meet(balls: Floats, spheres: Floats, planes: Floats) -> Flags:
    """[quarter, pair]: whether balls [xyz and radius, quarter, pair] reach into both a cell's sphere and its planes."""
    (x, y, z, size), is_met = balls, _meets_sphere(balls, spheres)
    for a, b, c, d in planes:
        is_met &= a * x + b * y + c * z + size > -d
    return is_met


def _meets_sphere(balls: Floats, spheres: Floats) -> Flags:
    x, y, z, size = balls
    return np.asarray((x - spheres[0]) ** 2 + (y - spheres[1]) ** 2 + (z - spheres[2]) ** 2 <= (size + spheres[3]) ** 2)


def _balls(points: Floats, count: int) -> Floats:
    """[xyz and radius, ball], each round an equal run of the points [xyz, point]."""
    members = points.reshape(3, count, -1)
    middles = (members.min(axis=-1) + members.max(axis=-1)) / 2
    return np.vstack([middles, np.sqrt(np.square(members - middles[..., None]).sum(axis=0).max(axis=-1))])


def clustered(points: Floats) -> Ints:
    """An order that keeps neighbours together."""
    order = _bisected(points, (len(points) - 1).bit_length())
    return order[np.sort(np.unique(order, return_index=True)[1])]


def _bisected(points: Floats, times: int) -> Ints:
    """As in a k-d tree, whose import costs a tenth of a block's run. Some points are repeated, to fill 2 ** `times`."""
    order, columns = np.arange(2**times) * len(points) // 2**times, np.ascontiguousarray(points.T)
    for level in range(times - 2):
        members = columns.take(order, axis=1).reshape(3, 2**level, -1)
        widest = members[np.ptp(members, axis=-1).argmax(axis=0), np.arange(2**level)]
        order = np.take_along_axis(order.reshape(widest.shape), widest.argsort(kind="stable"), 1).ravel()
    return order


def _described(mesh: Mesh) -> _Cells:
    nodes = mesh.points.take(mesh.cells, axis=0)
    inverses = inverse(nodes[:, 1:4] - nodes[:, :1])
    slopes = _barycentric(inverses, total=0)
    bulges = _OFF_STRAIGHT @ nodes @ slopes
    floors = 1.5 * reduce(np.minimum, bulges.swapaxes(0, 1), np.zeros((len(nodes), 4)))
    return _Cells(mesh, nodes[:, 0], slopes, np.ascontiguousarray(bulges[..., :3]), floors)


def _newton(nodes: Floats, points: Floats, start: Floats) -> tuple[Floats, Floats]:
    """Each point's local coordinates and clearance in a cell [point, 10, xyz]. A straight cell needs one step."""
    local, going, steps = start.copy(), np.arange(len(points)), np.zeros(len(points))
    for _ in range(5):
        values, derivatives = shape_functions(TETRAHEDRON, here := local.take(going, axis=0))
        step = np.einsum("pi,pij->pj", points - (values[:, None] @ nodes)[:, 0], inverse(derivatives @ nodes))
        local[going], steps[going] = np.clip(here + step, -1, 2), np.abs(step.T, order="C").max(axis=0, initial=0)
        left = np.flatnonzero(steps[going] > 1e-6)
        going, nodes, points = going[left], nodes.take(left, axis=0), points.take(left, axis=0)
        if not len(left):
            break
    return local, np.where(steps < 1e-3, _clearance(local), -np.inf)


def _nearest_start(nodes: Floats, points: Floats) -> Floats:
    arms = shape_functions(TETRAHEDRON, _STARTS)[0] @ (nodes - points[:, None])
    return _STARTS[np.vecdot(arms, arms).argmin(axis=1)]


def _barycentric(local: Floats, total: float = 1) -> Floats:
    return np.concatenate([local, total - local[..., :1] - local[..., 1:2] - local[..., 2:]], axis=-1)


def _clearance(local: Floats) -> Floats:
    x, y, z = local.T
    return np.minimum(np.minimum(x, y), np.minimum(z, 1 - x - y - z))


def _rank(point: Ints, clearance: Floats) -> Ints:
    """Each candidate's place among those of its point; 0 is the best."""
    order = np.argsort(8.0 * point - np.fmax(clearance, -4), kind="stable")  # by both keys at once
    counts = np.bincount(point)
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order)) - np.repeat(np.cumsum(counts) - counts, counts)
    return rank
