"""Loops over the cells of a mesh, in compiled code that leaves the interpreter's lock to other threads.

`derivatives` [point, local axis, node] are the shape functions'. `slopes` [..., node, xyz] and `volumes` [point] are
room to work in.
"""

import numpy as np

from borelife.basics.standalone import rounded_freely
from borelife.elasticity.kernels import Arrays
from borelife_geometry.model import Flags, Floats, Ints, Mesh


def arrays_of(mesh: Mesh) -> tuple[Floats, Ints]:
    """Always of one type, so that each loop is compiled once."""
    return np.ascontiguousarray(mesh.points, float), np.ascontiguousarray(mesh.cells, np.uint32)


@rounded_freely
def _slopes(points: Floats, cells: Ints, cell: int, derivatives: Floats, point: int, slopes: Floats) -> float:
    """Fill `slopes` [node, xyz] with the shape functions' gradients at one point. Gives the Jacobian's determinant."""
    ax = ay = az = bx = by = bz = cx = cy = cz = 0.0
    for k in range(10):
        x, y, z = points[cells[cell, k], 0], points[cells[cell, k], 1], points[cells[cell, k], 2]
        a, b, c = derivatives[point, 0, k], derivatives[point, 1, k], derivatives[point, 2, k]
        ax, ay, az = ax + a * x, ay + a * y, az + a * z
        bx, by, bz = bx + b * x, by + b * y, bz + b * z
        cx, cy, cz = cx + c * x, cy + c * y, cz + c * z
    determinant = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
    scale = 1 / determinant
    for k in range(10):
        a, b, c = scale * derivatives[point, 0, k], scale * derivatives[point, 1, k], scale * derivatives[point, 2, k]
        slopes[k, 0] = a * (by * cz - bz * cy) + b * (cy * az - cz * ay) + c * (ay * bz - az * by)
        slopes[k, 1] = a * (bz * cx - bx * cz) + b * (cz * ax - cx * az) + c * (az * bx - ax * bz)
        slopes[k, 2] = a * (bx * cy - by * cx) + b * (cx * ay - cy * ax) + c * (ax * by - ay * bx)
    return determinant


@rounded_freely
def add_gradients(
    points: Floats, cells: Ints, derivatives: Floats, is_wanted: Flags, values: Floats, slopes: Floats, sums: Floats
) -> None:
    """Each cell's gradient of `values` [node, column] at those of its nodes that are wanted, to [node, xyz, column]."""
    for cell in range(len(cells)):
        for place in range(10):
            node = cells[cell, place]
            if is_wanted[node]:
                _slopes(points, cells, cell, derivatives, place, slopes)
                for column in range(values.shape[1]):
                    x = y = z = 0.0
                    for k in range(10):
                        value = values[cells[cell, k], column]
                        x, y, z = x + slopes[k, 0] * value, y + slopes[k, 1] * value, z + slopes[k, 2] * value
                    sums[node, 0, column] += x
                    sums[node, 1, column] += y
                    sums[node, 2, column] += z


@rounded_freely
def gradient_rows(
    points: Floats, cells: Ints, derivatives: Floats, uses: Arrays, work: tuple[Floats, Floats, Ints], rows: Arrays
) -> None:
    """The three CSR `rows` that give each mean gradient. `uses` [mean, cell · place] are the weights in it.

    `work` is the slopes, each node's sum [node, xyz], and the mean that it was last met in, which starts as −1.
    """
    (slopes, sums, met_in), (starts, columns, entries) = work, rows
    for mean in range(len(uses[0]) - 1):
        first, count = starts[3 * mean], 0
        for use in range(uses[0][mean], uses[0][mean + 1]):
            cell = uses[1][use] // 10
            _slopes(points, cells, cell, derivatives, uses[1][use] % 10, slopes)
            for k in range(10):
                node = cells[cell, k]
                if met_in[node] != mean:
                    met_in[node], columns[first + count], count = mean, node, count + 1
                    sums[node, 0] = sums[node, 1] = sums[node, 2] = 0
                for axis in range(3):
                    sums[node, axis] += uses[2][use] * slopes[k, axis]
        for axis in range(3):
            start, starts[3 * mean + axis + 1] = first + axis * count, first + (axis + 1) * count
            for k in range(count):
                columns[start + k], entries[start + k] = columns[first + k], sums[columns[first + k], axis]


@rounded_freely
def assemble(
    points: Floats,
    cells: Ints,
    derivatives: Floats,
    weights: Floats,
    laws: Floats,
    orders: Ints,
    work: tuple[Floats, Floats],
    stiffness: Arrays,
) -> None:
    """Into a matrix of zeros that has its pattern, with sorted columns. `laws` [cell, 2] are Lamé's λ and μ.

    `orders` [cell, 10] sort each cell's nodes.
    """
    starts, columns, blocks = stiffness
    slopes, volumes = work
    for cell in range(len(cells)):
        lame, shear, order = laws[cell, 0], laws[cell, 1], orders[cell]
        for q in range(4):
            volumes[q] = weights[q] * abs(_slopes(points, cells, cell, derivatives, q, slopes[q]))
        for a in range(10):
            place = np.int64(starts[cells[cell, a]])
            for b in order:
                while columns[place] != cells[cell, b]:
                    place += 1
                xx = xy = xz = yx = yy = yz = zx = zy = zz = 0.0
                for q in range(4):
                    x, y, z = volumes[q] * slopes[q, a, 0], volumes[q] * slopes[q, a, 1], volumes[q] * slopes[q, a, 2]
                    u, v, w = slopes[q, b, 0], slopes[q, b, 1], slopes[q, b, 2]
                    xx, xy, xz = xx + x * u, xy + x * v, xz + x * w
                    yx, yy, yz = yx + y * u, yy + y * v, yz + y * w
                    zx, zy, zz = zx + z * u, zy + z * v, zz + z * w
                trace = shear * (xx + yy + zz)
                blocks[place, 0, 0] += (lame + shear) * xx + trace
                blocks[place, 0, 1] += lame * xy + shear * yx
                blocks[place, 0, 2] += lame * xz + shear * zx
                blocks[place, 1, 0] += lame * yx + shear * xy
                blocks[place, 1, 1] += (lame + shear) * yy + trace
                blocks[place, 1, 2] += lame * yz + shear * zy
                blocks[place, 2, 0] += lame * zx + shear * xz
                blocks[place, 2, 1] += lame * zy + shear * yz
                blocks[place, 2, 2] += (lame + shear) * zz + trace
