"""Finding points in curved cells, which scikit-fem's probes cannot do."""

import threading
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from borelife.mesh.search_kernels import SLACK, Index, search
from borelife.mesh.shapes import TETRAHEDRON, batches, inverse, shape_functions
from borelife_geometry.model import EDGES, Flags, Floats, Ints, Mesh

_OFF_STRAIGHT = np.eye(10)[4:] - np.eye(10)[EDGES].mean(axis=1)  # from a cell's nodes, the middle ones' bulge
_HULL = np.vstack([np.eye(10)[:4], np.eye(10)[4:] + _OFF_STRAIGHT])  # Bézier's points, which hold the cell among them
_INDEXES: WeakKeyDictionary[Mesh, Index] = WeakKeyDictionary()
_LOCK = threading.Lock()


@dataclass(frozen=True, eq=False)
class Located:
    nodes: Ints  # [point, 10], of the cell that holds the point or comes nearest to it
    weights: Floats  # [point, 10], which interpolate nodal values
    clearance: Floats  # [point], its least barycentric coordinate: negative outside the mesh


def locate(mesh: Mesh, points: Floats, among: Flags | None = None) -> Located:
    """`among` marks the cells that count. A point far from all of them gets no weights."""
    with _LOCK:
        index = _INDEXES[mesh] = _INDEXES.get(mesh) or _index(mesh)
    cells, places = np.zeros(len(points), dtype=int), np.zeros((len(points), 4))
    among = np.ones(len(mesh.cells), dtype=bool) if among is None else among
    search(index, among, np.ascontiguousarray(points, float), cells, places)
    weights = shape_functions(TETRAHEDRON, places[:, :3])[0] * np.isfinite(places[:, 3:])
    return Located(mesh.cells.take(cells, axis=0), weights, places[:, 3])


def _index(mesh: Mesh) -> Index:
    count = len(mesh.cells)
    maps, boxes = np.empty((count, 14, 3)), np.empty((count, 2, 3))
    for some in batches(count):
        nodes = mesh.points.take(mesh.cells[some], axis=0)
        maps[some, 11:] = nodes[:, 1:4] - nodes[:, :1]
        inverses = inverse(maps[some, 11:])
        bulges = _OFF_STRAIGHT @ nodes @ inverses
        maps[some, 0], maps[some, 1:4], maps[some, 4:10] = nodes[:, 0], inverses, bulges
        maps[some, 10] = np.abs(bulges).sum(axis=2).max(axis=1, keepdims=True)
        hull = np.ascontiguousarray((_HULL @ nodes).swapaxes(0, 1))
        low, high = hull.min(axis=0), hull.max(axis=0)
        boxes[some, 0], boxes[some, 1] = low - SLACK * (high - low), -high - SLACK * (high - low)
    leaves = _bisected(boxes[:, 0] - boxes[:, 1], (count - 1).bit_length())
    levels = [boxes[leaves]]
    levels[0][np.diff(leaves, prepend=-1) == 0] = np.inf
    while len(levels[-1]) > 1:
        levels.append(np.minimum(levels[-1][::2], levels[-1][1::2]))
    return np.concatenate([levels[-1], *reversed(levels)]), leaves, maps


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
