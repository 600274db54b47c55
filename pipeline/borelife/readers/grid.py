"""What a file of a mesh or a result holds, whatever its format."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from borelife.basics.errors import suggestion
from borelife_geometry.model import Floats, Ints

# By its count of corners, a cell's edges in the order of its middle nodes, and its faces in Abaqus's order.
EDGES = {
    4: [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)],
    5: [(0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (1, 4), (2, 4), (3, 4)],
    6: [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)],
    8: [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)],
}
FACES: dict[int, list[tuple[int, ...]]] = {
    4: [(0, 1, 2), (0, 3, 1), (1, 3, 2), (2, 3, 0)],
    5: [(0, 1, 2, 3), (0, 4, 1), (1, 4, 2), (2, 4, 3), (3, 4, 0)],
    6: [(0, 1, 2), (3, 5, 4), (0, 3, 4, 1), (1, 4, 5, 2), (2, 5, 3, 0)],
    8: [(0, 1, 2, 3), (4, 7, 6, 5), (0, 4, 5, 1), (1, 5, 6, 2), (2, 6, 7, 3), (3, 7, 4, 0)],
}
NAMES = {4: "tetrahedra", 5: "pyramids", 6: "wedges", 8: "hexahedra"}
CORNERS = {4: 4, 10: 4, 5: 5, 13: 5, 14: 5, 6: 6, 15: 6, 18: 6, 8: 8, 20: 8, 27: 8}  # by the count of nodes
# Nastran and .frd files give the upright edges' nodes before the top's.
TOP_LAST = {15: [*range(9), 12, 13, 14, 9, 10, 11], 20: [*range(12), 16, 17, 18, 19, 12, 13, 14, 15]}
VTK_TENSOR = "xx", "yy", "zz", "xy", "yz", "xz"
_FULL_TENSOR = tuple(row + column for row in "xyz" for column in "xyz")

_NONE = np.empty(0, dtype=int)

# A bond makes nodes follow each other. A grip stiffens, holds or loads a patch. An element is a shell, beam or spring.
Role = Literal["bond", "grip", "element"]
# Whether nodes at one place may be copies of one node, and whether the file says that it is one mesh in pieces.
Seams = Literal["none", "possible", "declared"]


class Unreadable(ValueError):
    """Its message is the cause, to follow the file's name."""


@dataclass(frozen=True, eq=False)
class Group:
    nodes: Ints = field(default_factory=_NONE.copy)
    polygons: Ints = field(default_factory=lambda: _NONE.reshape(0, 4))  # a triangle repeats its last corner
    cells: Ints = field(default_factory=_NONE.copy)  # counted through all blocks


@dataclass(frozen=True, eq=False)
class Link:
    """All of a deck's cards of one kind that join nodes, and are no solid elements."""

    name: str
    role: Role
    nodes: Ints
    chains: Ints  # a label for each node, which is the same where links of any kind lead from one to the other


@dataclass(frozen=True, eq=False)
class Array:
    """One field at one step."""

    name: str
    step: int  # from 1
    time: float | None
    components: tuple[str, ...]  # as the file names them, or as its format orders them; else empty words
    place: str  # "nodes", "cell corners" or "cells"
    read: Callable[[], Floats]  # [node, component], averaged where the cells have their own; NaN where there is none
    deck_step: int | None = None  # where the file tells the deck's steps from their increments
    glimpse: Callable[[], Floats] | None = None  # as `read`, but quickly, at some of the nodes


@dataclass(frozen=True, eq=False)
class Grid:
    points: Floats
    numbers: Ints  # the user's, of the nodes
    blocks: Sequence[Ints]  # [cell, node] in VTK's order, of the solid cells; −1 for a middle node that is left out
    links: Sequence[Link] = field(default=(), kw_only=True)
    seams: Seams = field(default="none", kw_only=True)
    groups: Mapping[str, Group] = field(default_factory=dict)
    arrays: Sequence[Array] = ()
    notes: tuple[str, ...] = ()
    materials: tuple[str, ...] = ()  # of its solid cells, where it names them
    has_only_modes: bool = False  # its stress is that of shapes of vibration or buckling
    units: tuple[str, str] | None = None  # of its lengths and its stress, where it declares them


class Numbering:
    """From the user's numbers, in any order and with gaps, to places from 0."""

    def __init__(self, numbers: Sequence[int] | Ints, what: str) -> None:
        self.numbers, self._what = np.asarray(numbers, dtype=np.int64), what
        self._order = np.append(np.argsort(self.numbers), -1)  # one more, for a number beyond the last
        self._sorted = self.numbers[self._order[:-1]]
        self._padded = np.append(self._sorted, -(2**62))
        if len(twice := self._sorted[1:][np.diff(self._sorted) == 0]):
            raise Unreadable(f"gives {what} {twice[0]} twice")

    def known(self, numbers: Sequence[int] | Ints) -> Ints:
        """The places of those that exist."""
        numbers = np.asarray(numbers, dtype=np.int64)
        return self.places(numbers[np.isin(numbers, self._sorted)])

    def places(self, numbers: Sequence[Sequence[int]] | Sequence[int] | Ints, blank: int | None = None) -> Ints:
        numbers = np.asarray(numbers, dtype=np.int64)
        found = self._nearest(numbers)
        is_blank = np.zeros(numbers.shape, dtype=bool) if blank is None else numbers == blank
        if (missing := (self._padded[found] != numbers) & ~is_blank).any():
            raise Unreadable(f"refers to {self._what} {numbers[missing][0]}, which it does not define")
        return np.where(is_blank, -1, self._order[found])

    def _nearest(self, numbers: Ints) -> Ints:
        """Their places among the sorted ones. Numbers that run without gaps need no search."""
        count = len(self._sorted)
        if count and int(self._sorted[-1]) - int(self._sorted[0]) == count - 1:
            return (numbers - self._sorted[0]).clip(0, count)
        return np.searchsorted(self._sorted, numbers)


def polygons_of(faces: Ints) -> Ints:
    """From triangles or quadrilaterals [face, node] of any order."""
    return faces[:, [0, 1, 2, 2] if faces.shape[1] in (3, 6, 7) else [0, 1, 2, 3]]


def at_nodes(size: int, pieces: Sequence[tuple[Ints, Floats]]) -> Floats:
    """The mean at each node, of values [cell, node or 1, component] on blocks of cells."""
    totals, counts = np.zeros((size, pieces[0][1].shape[-1])), np.zeros((size, 1))
    for nodes, values in pieces:
        np.add.at(totals, nodes, values)
        np.add.at(counts, nodes, 1)
    return totals / np.where(counts, counts, np.nan)


def connected(pairs: Ints, size: int) -> Ints:
    """A label for each of `size` things, the same for those that the pairs lead to from each other."""
    from scipy import sparse

    graph = sparse.coo_array((np.ones(len(pairs), dtype=bool), tuple(pairs.T)), shape=(size, size))
    return sparse.csgraph.connected_components(graph, directed=False)[1]


def usual_components(count: int, symmetric: tuple[str, ...]) -> tuple[str, ...]:
    """For a field that does not name them. `symmetric` is its format's order of six."""
    return {6: symmetric, 9: _FULL_TENSOR}.get(count, ("",) * count)


def unknown_solids(kind: str) -> Unreadable:
    """Leaving them out would leave holes in the part."""
    return Unreadable(f"has solid cells that are not linear or quadratic ones of the four usual shapes ({kind})")


def skipped(kinds: Sequence[str]) -> tuple[str, ...]:
    return (f"Left out its elements that are not solids: {', '.join(sorted(set(kinds))[:10])}.",) if kinds else ()


def no_such(what: str, name: str, known: Sequence[str]) -> Unreadable:
    return Unreadable(f"refers to the {what} {name[:40]!r}, which it does not define. {suggestion(name, known)}"[:-1])
