"""The bookkeeping of a supernodal factorisation, in compiled code.

A `Layout` says, for each panel and once more for the end, where its pivots, its columns and its entries start. Then
come the unknowns of all the panels' columns, end to end. A sparse matrix is the `Arrays` of SciPy's CSR. Unsigned
indices spare a test of each one's sign.
"""

import numpy as np

from borelife.basics.standalone import standalone
from borelife.elasticity.kernels import Arrays
from borelife_geometry.model import Floats, Ints

Layout = tuple[Ints, Ints, Ints, Ints]


@standalone
def find_columns(system: Arrays, order: Ints, numbers: Ints, layout: Layout, work: Ints) -> bool:
    """Fill in a layout that has only its pivots. False if it has too little room for the unknowns.

    A panel's columns are those that its rows touch, and the boundaries of the panels whose first update it gets.
    `work` starts as −1, and is the last panel that met each unknown, and each panel's first child and next sibling.
    """
    (starts, columns, _), (pivots, firsts, offsets, unknowns) = system, layout
    met_by, children, siblings = work[0], work[1], work[2]
    for panel in range(len(pivots) - 1):
        first, stop, child = firsts[panel], pivots[panel + 1], children[panel]
        if first + len(order) > len(unknowns):
            return False
        for pivot in range(pivots[panel], stop):
            met_by[pivot] = panel
            for column in columns[starts[order[pivot]] : starts[order[pivot] + 1]]:
                met_by[numbers[np.uint32(column)]] = panel
        while child >= 0:
            for unknown in unknowns[firsts[child] : firsts[child + 1]]:
                met_by[unknown] = panel
            child = siblings[child]
        end, later = first, met_by[pivots[panel] : len(order)]
        for place in range(len(later)):
            if later[place] == panel:
                unknowns[end], end = pivots[panel] + place, end + 1
        count, parent = stop - pivots[panel], panel
        firsts[panel + 1], offsets[panel + 1] = end, offsets[panel] + count * (end - first)
        if end - first > count:
            while unknowns[first + count] >= pivots[parent + 1]:
                parent += 1
            siblings[panel], children[parent] = children[parent], panel
    return True


@standalone
def fill(system: Arrays, order: Ints, numbers: Ints, layout: Layout, places: Ints, entries: Floats) -> None:
    """The panels, which start as zeros, with the system's upper triangle. `places` is room for each unknown."""
    (starts, columns, values), (pivots, firsts, offsets, unknowns) = system, layout
    for panel in range(len(pivots) - 1):
        width = firsts[panel + 1] - firsts[panel]
        for column in range(width):
            places[unknowns[firsts[panel] + column]] = column
        for pivot in range(pivots[panel], pivots[panel + 1]):
            row = entries[offsets[panel] + (pivot - pivots[panel]) * width :]
            for entry in range(starts[order[pivot]], starts[order[pivot] + 1]):
                unknown = numbers[np.uint32(columns[np.uint32(entry)])]
                if unknown >= pivot:
                    row[places[unknown]] = values[np.uint32(entry)]


@standalone
def subtract(update: Floats, touched: Ints, layout: Layout, places: Ints, entries: Floats) -> None:
    """The upper triangle of `update`, whose columns are the unknowns `touched`, from the panels that hold its rows."""
    pivots, firsts, offsets, unknowns = layout
    panel = -1
    for row in range(len(update)):
        if panel < 0 or touched[row] >= pivots[panel + 1]:
            while touched[row] >= pivots[panel + 1]:
                panel += 1
            own, place = unknowns[firsts[panel] :], np.uint32(touched[row] - pivots[panel])
            for column in range(row, len(touched)):
                while own[place] != touched[np.uint32(column)]:
                    place = np.uint32(place + 1)
                places[np.uint32(column)] = place
        target = entries[offsets[panel] + (touched[row] - pivots[panel]) * (firsts[panel + 1] - firsts[panel]) :]
        given, there = update[row, row:], places[row:]
        for column in range(len(given)):
            target[there[column]] -= given[column]


@standalone
def add_tied(system: Floats, stiffness: Floats, ties: Arrays, row: Floats) -> None:
    """The upper triangle of T S Tᵀ, for a sparse T. `row` is room for one of S."""
    starts, columns, shares = ties
    for i in range(len(system)):
        if starts[i] < starts[i + 1]:
            row[:] = 0
            for a in range(starts[i], starts[i + 1]):
                given, share = stiffness[columns[a]], shares[a]
                for k in range(len(row)):
                    row[k] += share * given[k]
            own, ends = system[i, i:], starts[i:]
            for j in range(len(own)):
                for b in range(np.uint32(ends[j]), np.uint32(ends[j + 1])):
                    own[j] += shares[b] * row[np.uint32(columns[b])]
