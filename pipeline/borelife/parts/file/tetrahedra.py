"""From cells of any shape and order to sound quadratic tetrahedra."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from borelife.mesh.shapes import TETRAHEDRON, batches, shape_functions
from borelife.readers import grid as shapes
from borelife.readers.grid import Grid, Unreadable
from borelife_geometry.model import EDGES, FACES, MIRRORED_NODES, Flags, Floats, Ints, Mesh

_GAUSS = 0.1381966 + 0.4472136 * np.vstack([np.zeros(3), np.eye(3)])
_SWEEPS = np.array([[1, 0.62, 0.38], [-0.38, 1, 0.62], [0.62, -0.38, 1], [1, -0.62, -0.38]])  # along no usual edge


@dataclass(frozen=True, eq=False)
class Split:
    mesh: Mesh
    sources: Ints  # each node's place in the grid; −1 for a new one
    blend: sparse.csr_array  # from values at the grid's nodes to values at the mesh's
    origins: Ints  # each tetrahedron's cell in the grid


def split(grid: Grid, scale: float = 1) -> Split:
    """Every cell and every face is split from its first node, so that neighbours fit. `scale` is mm a unit.

    The first is the one with the lowest number. But a thin, warped brick needs the same diagonal on both of its broad
    faces: where the numbers do not give that, the nodes are ranked by their place along a direction.
    """
    best = _split(grid, scale, np.arange(len(grid.points)))
    if all(shapes.CORNERS[block.shape[1]] == 4 for block in grid.blocks):
        return best
    fewest = _flaws(best.mesh)
    for direction in _SWEEPS:
        if not any(fewest):
            break
        other = _split(grid, scale, np.argsort(grid.points @ direction, kind="stable"))
        if (flaws := _flaws(other.mesh)) < fewest:
            best, fewest = other, flaws
    return best


def _flaws(mesh: Mesh) -> tuple[int, int]:
    """The counts of cells that are folded, and of those that would be inside out if their edges were straight."""
    return int(_is_folded(mesh, _GAUSS).sum()), int((_corner_volumes(mesh.points, mesh.cells) <= 0).sum())


def _corner_volumes(points: Floats, cells: Ints) -> Floats:
    return np.linalg.det(points.take(cells[:, 1:4], axis=0) - points.take(cells[:, :1], axis=0)) / 6


def _split(grid: Grid, scale: float, ranked: Ints) -> Split:
    size, starts, ranks = len(grid.points), np.cumsum([0, *map(len, grid.blocks)]), np.argsort(ranked)
    blocks = [(block, shapes.CORNERS[block.shape[1]]) for block in grid.blocks]
    pieces = [_cones(ranks[block[:, :count]]) for block, count in blocks]
    corners = ranked[np.concatenate([tetrahedra for tetrahedra, _ in pieces])]
    keys, edges = np.unique(_key(corners[:, EDGES], size), return_inverse=True)
    given, blend = _middles(keys, blocks, size)
    if (uses := np.bincount(given[given >= 0], minlength=1)).max() > 1:
        raise Unreadable(f"has node {grid.numbers[uses.argmax()]} in the middle of two edges; its order may be wrong")
    nodes = np.column_stack([corners, np.where(given >= 0, given, size + np.arange(len(keys)))[edges.reshape(-1, 6)]])
    is_used = np.bincount(nodes.ravel()) > 0
    used, cells = np.flatnonzero(is_used), (np.cumsum(is_used) - 1)[nodes]
    blend = sparse.vstack([sparse.eye_array(size), blend], format="csr")[used]
    points, cells = scale * (blend @ grid.points), cells.reshape(-1, 10)
    origins = np.concatenate([start + own for start, (_, own) in zip(starts, pieces, strict=False)])
    if not len(cells):
        raise Unreadable("has only elements whose corners coincide")
    # A cell's tetrahedra all turn the same way, though the corners of a curved one may not show it.
    middle = shape_functions(TETRAHEDRON, np.full((1, 3), 0.25))[1][0]
    volumes, is_piece = _corner_volumes(points, cells), np.bincount(origins)[origins] > 1
    volumes[is_piece] = np.linalg.det(middle @ points.take(cells[is_piece], axis=0))
    mirrored = np.bincount(origins, volumes)[origins] < 0
    cells[mirrored] = cells[mirrored][:, MIRRORED_NODES]
    return Split(Mesh(points, cells), np.where(used < size, used, -1), blend, origins)


def _key(ends: Ints, size: int) -> Ints:
    one, other = ends[..., 0].astype(np.int64), ends[..., 1]
    return np.minimum(one, other) * size + np.maximum(one, other)


def _cones(cells: Ints) -> tuple[Ints, Ints]:
    """From each cell's lowest corner to the triangles of its faces; those that collapse are dropped."""
    tetrahedra, apex = [], cells.min(axis=1)
    for face in (cells[:, face] for face in shapes.FACES[cells.shape[1]]):
        turned = np.take_along_axis(face, (face.argmin(axis=1)[:, None] + np.arange(face.shape[1])) % face.shape[1], 1)
        tetrahedra += [np.column_stack([apex, turned[:, [0, k, k + 1]]]) for k in range(1, face.shape[1] - 1)]
    every, owners = np.concatenate(tetrahedra), np.tile(np.arange(len(cells)), len(tetrahedra))
    kept = (np.diff(np.sort(every, axis=1), axis=1) > 0).all(axis=1)
    return every[kept], owners[kept]


def _middles(keys: Ints, blocks: list[tuple[Ints, int]], size: int) -> tuple[Ints, sparse.csr_array]:
    """For each edge of the tetrahedra: the grid's own middle node or −1, and that node as a blend of the grid's.

    A diagonal's middle is the centre of its face or cell, by the serendipity element's shape functions.
    """
    given, ends = np.full(len(keys), -1), np.column_stack(np.divmod(keys, size))
    for block, count in blocks:
        middles = block[:, count : count + len(shapes.EDGES[count])]
        if middles.size:
            places, is_known = _places(keys, _key(block[:, shapes.EDGES[count]], size))
            given[places[is_known & (middles >= 0)]] = middles[is_known & (middles >= 0)]
    blend = _sums(np.where(given[:, None] >= 0, given[:, None], ends), 0.5, size)

    rows, centres, is_done = [], [], given >= 0
    for block, count in blocks:
        quads = [(face, [(0, 2), (1, 3)], 0.5) for face in shapes.FACES[count] if len(face) == 4]
        for nodes, diagonals, weight in quads + [(tuple(range(8)), [(0, 6), (1, 7), (2, 4), (3, 5)], 0.25)] * (
            count == 8
        ):
            sides = block[:, [edge for edge in shapes.EDGES[count] if set(edge) <= set(nodes)]]
            side_places, is_whole = _places(keys, _key(sides, size))
            for diagonal in diagonals:
                places, is_known = _places(keys, _key(block[:, nodes][:, diagonal], size))
                own = np.flatnonzero(is_known & is_whole.all(axis=1) & ~is_done[places])
                own = own[np.unique(places[own], return_index=True)[1]]
                is_done[places[own]] = True
                rows.append(places[own])
                centres.append(
                    _sums(side_places[own], weight, len(keys)) @ blend - _sums(block[own][:, nodes], 0.25, size)
                )
    order = np.arange(len(keys))
    order[np.concatenate([order[:0], *rows])] = len(keys) + np.arange(sum(map(len, rows)))
    return given, sparse.vstack([blend, *centres], format="csr")[order]


def _places(keys: Ints, wanted: Ints) -> tuple[Ints, Flags]:
    places = np.searchsorted(keys, wanted).clip(0, len(keys) - 1)
    return places, keys[places] == wanted


def _sums(columns: Ints, weight: float, size: int) -> sparse.csr_array:
    rows = np.repeat(np.arange(len(columns)), columns.shape[1])
    return sparse.csr_array((np.full(columns.size, weight), (rows, columns.ravel())), shape=(len(columns), size))


def repaired(mesh: Mesh) -> tuple[Mesh, int]:
    """With the edges of cells that are folded over made straight, and the count of those cells."""
    points, count = mesh.points.copy(), 0
    for _ in range(30):  # straightening one may fold its neighbour
        if not (is_bad := _is_folded(Mesh(points, mesh.cells), np.vstack([TETRAHEDRON.doflocs[:4], _GAUSS]))).any():
            break
        bad, count = mesh.cells[is_bad], count + int(is_bad.sum())
        if np.array_equal(straight := points[bad[:, EDGES]].mean(axis=2), points[bad[:, 4:]]):
            break
        points[bad[:, 4:]] = straight
    return Mesh(points, mesh.cells), count


def folds(mesh: Mesh) -> list[str]:
    """A note, if any cells are folded over."""
    count = _is_folded(mesh, _GAUSS).sum()
    note = (
        f"{count:,} of its tetrahedra are flat or folded over, so the volume and the areas are not to be trusted. "
        "A solve straightens their edges, if that mends them; a result is refused."
    )
    return [note] * bool(count)


def check_sound(mesh: Mesh) -> None:
    """Refuse cells that are flat or inside out, or that overlap their neighbours."""
    corners = mesh.cells[:, FACES[:, :3]].reshape(-1, 3)
    turned = np.take_along_axis(corners, (corners.argmin(axis=1)[:, None] + np.arange(3)) % 3, axis=1)
    order = np.lexsort(turned.T)
    is_bad = _is_folded(mesh, _GAUSS)
    is_bad[order[1:][(turned[order[1:]] == turned[order[:-1]]).all(axis=1)] // 4] = True  # two on one side of a face
    if is_bad.any():
        x, y, z = mesh.points[mesh.cells[is_bad.argmax(), :4]].mean(axis=0)
        raise Unreadable(
            f"has {is_bad.sum():,} flat, inverted or doubled elements, the first at ({x:.5g}, {y:.5g}, {z:.5g}) mm"
        )


def _is_folded(mesh: Mesh, local: Floats) -> Flags:
    derivatives, is_folded = shape_functions(TETRAHEDRON, local)[1].swapaxes(0, 1), np.empty(len(mesh.cells), bool)
    columns = np.ascontiguousarray(mesh.points.T)
    for some in batches(len(mesh.cells)):
        nodes = columns.take(mesh.cells[some].T, axis=1)  # [xyz, node, cell]
        x, y, z = derivatives @ nodes[:, None]  # each [local axis, point, cell]
        determinants = sum(x[k] * (y[k - 2] * z[k - 1] - y[k - 1] * z[k - 2]) for k in range(3))
        is_folded[some] = np.min(determinants, axis=0) <= 1e-9 * np.ptp(nodes, axis=1).max(axis=0) ** 3
    return is_folded
