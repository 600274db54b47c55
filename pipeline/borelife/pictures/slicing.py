"""A mesh cut by a plane, as flat triangles. VTK does the same, but takes longer to load than this takes to run."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from borelife_geometry.model import Flags, Floats, Ints

QUARTERS = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])  # the flat triangles of a curved face
_EIGHTHS = np.array(
    [[0, 4, 6, 7], [4, 1, 5, 8], [6, 5, 2, 9], [7, 8, 9, 3], [6, 8, 4, 5], [6, 8, 5, 9], [6, 8, 9, 7], [6, 8, 7, 4]]
)
# By the count of corners below the plane, which come first: triangles whose points each lie between two corners.
_SECTIONS = {1: ["01 02 03"], 2: ["02 03 13", "02 13 12"], 3: ["03 13 23"]}
_REMAINS = {1: ["00 01 02"], 2: ["00 11 12", "00 12 02"], 3: ["00 11 22"]}


@dataclass(frozen=True, eq=False)
class Slice:
    ends: Ints  # [point, 2]: the nodes that it lies between
    shares: Floats  # [point], of the way from the first to the second
    triangles: Ints

    def of(self, values: Floats) -> Floats:
        """At the points, from values [node, ...]."""
        first, second = values[self.ends[:, 0]], values[self.ends[:, 1]]
        return first + (self.shares * (second - first).T).T

    def outline(self) -> Ints:
        """[side, 2]: the sides that one triangle alone has."""
        sides = np.sort(self.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)) @ [len(self.ends), 1]
        sides, counts = np.unique(sides, return_counts=True)
        return np.column_stack(np.divmod(sides[counts == 1], len(self.ends)))


def together(slices: Sequence[Slice]) -> Slice:
    starts = np.cumsum([0, *(len(each.ends) for each in slices)])
    return Slice(
        np.concatenate([each.ends for each in slices]),
        np.concatenate([each.shares for each in slices]),
        np.concatenate([each.triangles + start for each, start in zip(slices, starts, strict=False)]),
    )


def section(cells: Ints, heights: Floats) -> Slice:
    """Of quadratic tetrahedra, where the nodes' heights pass through 0."""
    is_below = heights < 0
    return _sliced(_crossed(_crossed(cells, is_below)[:, _EIGHTHS].reshape(-1, 4), is_below), heights, _SECTIONS)


def _crossed(cells: Ints, is_below: Flags) -> Ints:
    counts = is_below.view(np.uint8).take(cells) @ np.ones(cells.shape[1], np.uint8)
    return cells[(counts > 0) & (counts < cells.shape[1])]


def remains(triangles: Ints, heights: Floats) -> Slice:
    """What lies below the height 0, of flat triangles."""
    return _sliced(triangles, heights, _REMAINS)


def _sliced(corners: Ints, heights: Floats, patterns: dict[int, list[str]]) -> Slice:
    corners = np.take_along_axis(corners, np.argsort(heights[corners], axis=1), axis=1).astype(np.int64)
    counts = np.sum(heights[corners] < 0, axis=1)
    pairs = np.concatenate(
        [
            corners[counts == count][:, [[int(digit) for digit in point] for point in triangle.split()]]
            for count, triangles in patterns.items()
            for triangle in triangles
        ]
    )
    keys, triangles = np.unique(pairs[..., 0] * len(heights) + pairs[..., 1], return_inverse=True)
    ends = np.column_stack(np.divmod(keys, len(heights)))
    low, high = heights[ends].T
    return Slice(ends, low / np.where(low == high, np.inf, low - high), triangles.reshape(-1, 3))
