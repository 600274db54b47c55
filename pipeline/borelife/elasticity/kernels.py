"""The iterative solver's inner loops, in compiled code that leaves the interpreter's lock to other threads.

A matrix is `starts`, `columns` and `blocks` [block, 3, 3], as in SciPy's BSR. Vectors are [load, row, 3]: a row of the
matrix comes from memory once, and serves all the loads. Indices are unsigned, which spares a test of each one's sign.
"""

import numpy as np
from scipy import sparse

from borelife.basics.standalone import rounded_freely
from borelife_geometry.model import Floats, Ints

Arrays = tuple[Ints, Ints, Floats]


@rounded_freely
def count_product(left: Arrays, middle: Arrays, right: Arrays, reach: int, seen_in: Ints, counts: Ints) -> None:
    """The count of blocks in each row i of `left` · `middle` · `right`, in the columns before i + `reach`.

    `middle` repeats along the diagonal as often as the others need. `seen_in` starts as −1 for each row.
    """
    size = len(middle[0]) - 1
    for i in range(len(counts)):
        for a in range(left[0][i], left[0][i + 1]):
            row = left[1][a] % size
            for b in range(middle[0][row], middle[0][row + 1]):
                inner = np.uint32(left[1][a] - row + middle[1][b])
                for c in range(right[0][inner], right[0][inner + 1]):
                    j = right[1][c]
                    if j < i + reach and seen_in[j] != i:
                        seen_in[j] = i
                        counts[i] += 1


@rounded_freely
def fill_product(left: Arrays, middle: Arrays, right: Arrays, reach: int, places: Ints, product: Arrays) -> None:
    """The blocks that `count_product` counted, into a product of zeros that has its `starts`. `places` start as −1."""
    starts, columns, blocks = product
    firsts, seconds, thirds = left[2], middle[2], right[2]
    size = len(middle[0]) - 1
    for i in range(len(starts) - 1):
        free = np.int64(starts[i])
        for a in range(left[0][i], left[0][i + 1]):
            row = left[1][a] % size
            for b in range(middle[0][row], middle[0][row + 1]):
                inner = np.uint32(left[1][a] - row + middle[1][b])
                for c in range(right[0][inner], right[0][inner + 1]):
                    j = right[1][c]
                    if j >= i + reach:
                        continue
                    if places[j] < starts[i]:
                        places[j], columns[free] = free, j
                        free += 1
                    place = np.uint32(places[j])
                    for k in range(3):
                        x, y, z = firsts[a, k, 0], firsts[a, k, 1], firsts[a, k, 2]
                        u = x * seconds[b, 0, 0] + y * seconds[b, 1, 0] + z * seconds[b, 2, 0]
                        v = x * seconds[b, 0, 1] + y * seconds[b, 1, 1] + z * seconds[b, 2, 1]
                        w = x * seconds[b, 0, 2] + y * seconds[b, 1, 2] + z * seconds[b, 2, 2]
                        for m in range(3):
                            blocks[place, k, m] += u * thirds[c, 0, m] + v * thirds[c, 1, m] + w * thirds[c, 2, m]


@rounded_freely
def multiply(lower: Arrays, first: int, last: int, moves: Floats, forces: Floats) -> None:
    """Add to `forces` what these rows of L give to (I + L + Lᵀ) · `moves`."""
    starts, columns, blocks = lower
    entries, rows = blocks.flat, moves.shape[1]
    given, found = moves.flat, forces.flat
    for i in range(first, last):
        for load in range(len(moves)):
            own = 3 * (load * rows + i)
            x, y, z = u, v, w = given[own], given[own + 1], given[own + 2]
            for b in range(starts[i], starts[i + 1]):
                j, e = 3 * (np.int64(np.uint32(load * rows)) + columns[b]), 9 * np.int64(np.uint32(b))
                xx, xy, xz = entries[e], entries[e + 1], entries[e + 2]
                yx, yy, yz = entries[e + 3], entries[e + 4], entries[e + 5]
                zx, zy, zz = entries[e + 6], entries[e + 7], entries[e + 8]
                u += xx * given[j] + xy * given[j + 1] + xz * given[j + 2]
                v += yx * given[j] + yy * given[j + 1] + yz * given[j + 2]
                w += zx * given[j] + zy * given[j + 1] + zz * given[j + 2]
                found[j] += xx * x + yx * y + zx * z
                found[j + 1] += xy * x + yy * y + zy * z
                found[j + 2] += xz * x + yz * y + zz * z
            found[own] += u
            found[own + 1] += v
            found[own + 2] += w


@rounded_freely
def relax(lower: Arrays, first: int, last: int, step: int, moves: Floats, forces: Floats) -> None:
    """Gauss and Seidel's sweep over these rows of I + L + Lᵀ, which uses `forces` up.

    Upward from no `moves`, it leaves the residual in `forces`. Downward it starts from any.
    """
    starts, columns, blocks = lower
    entries, rows = blocks.flat, moves.shape[1]
    moved, left = moves.flat, forces.flat
    for i in range(first, last, step):
        for load in range(len(moves)):
            own, offset = 3 * (load * rows + i), np.int64(np.uint32(load * rows))
            x, y, z = left[own], left[own + 1], left[own + 2]
            start = np.int64(starts[i]) if step > 0 else np.int64(starts[i + 1]) - 1  # memory is read in one direction
            for k in range(starts[i + 1] - starts[i]):
                place = np.uint32(start + step * k)
                j, e = 3 * (offset + columns[place]), 9 * np.int64(place)
                x -= entries[e] * moved[j] + entries[e + 1] * moved[j + 1] + entries[e + 2] * moved[j + 2]
                y -= entries[e + 3] * moved[j] + entries[e + 4] * moved[j + 1] + entries[e + 5] * moved[j + 2]
                z -= entries[e + 6] * moved[j] + entries[e + 7] * moved[j + 1] + entries[e + 8] * moved[j + 2]
            moved[own], moved[own + 1], moved[own + 2] = x, y, z
            left[own] = left[own + 1] = left[own + 2] = 0
            for b in range(starts[i], starts[i + 1]):
                j, e = 3 * (offset + columns[b]), 9 * np.int64(np.uint32(b))
                u = entries[e] * x + entries[e + 3] * y + entries[e + 6] * z
                v = entries[e + 1] * x + entries[e + 4] * y + entries[e + 7] * z
                w = entries[e + 2] * x + entries[e + 5] * y + entries[e + 8] * z
                left[j] -= u
                left[j + 1] -= v
                left[j + 2] -= w


@rounded_freely
def substitute(entries: Floats, unknowns: Ints, shapes: Ints, work: Floats, values: Floats) -> None:
    """`values` [load, unknown] become (Uᵀ U)⁻¹ times them, for the panels of a factor U, laid end to end.

    `work` [load, column] is as wide as any panel.
    """
    entry = column = 0
    for turn in range(2 * len(shapes)):
        is_forward = turn < len(shapes)
        pivots, width = shapes[turn if is_forward else 2 * len(shapes) - 1 - turn]
        if not is_forward:
            entry, column = entry - pivots * width, column - width
        for load in range(len(values)):
            for k in range(width):
                work[load, k] = values[load, unknowns[column + k]]
        for count in range(pivots):
            p = count if is_forward else pivots - 1 - count
            diagonal, row = entries[entry + p * width + p], entries[entry + p * width + p + 1 : entry + (p + 1) * width]
            for load in range(len(values)):
                own, later = work[load, p], work[load, p + 1 : width]
                if is_forward:
                    own /= diagonal
                    for k in range(len(row)):
                        later[k] -= own * row[k]
                else:
                    for k in range(len(row)):
                        own -= row[k] * later[k]
                    own /= diagonal
                work[load, p] = own
        for load in range(len(values)):
            for k in range(width if is_forward else pivots):
                values[load, unknowns[column + k]] = work[load, k]
        if is_forward:
            entry, column = entry + pivots * width, column + width


def arrays_of(matrix: sparse.bsr_array) -> Arrays:
    starts, columns = (each.astype(np.int32, copy=False).view(np.uint32) for each in (matrix.indptr, matrix.indices))
    return starts, columns, np.ascontiguousarray(matrix.data)
