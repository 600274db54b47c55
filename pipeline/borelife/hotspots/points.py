"""Points of the surface between its nodes: a hill's highest, and the middle of its top."""

from dataclasses import dataclass

import numpy as np

from borelife.mesh.shapes import TRIANGLE, shape_functions
from borelife_geometry.model import Floats, Ints

_GRID = np.array([(i, j) for i in range(13) for j in range(13 - i)]) / 12


@dataclass(frozen=True, eq=False)
class Point:
    copy: int
    node: int  # the nearest, or the highest beside it
    face: Ints  # its nodes
    weights: Floats  # that interpolate there

    def of(self, values: Floats) -> float:
        """From values [copy, node]."""
        return float(self.weights @ values[self.copy, self.face])


def highest_point(heights: Floats, copy: int, node: int, faces: Ints) -> Point:
    """On those of the faces [face, 6] that meet at a node."""
    faces, weights = faces[(faces == node).any(axis=1)], shape_functions(TRIANGLE, _GRID)[0]
    face, point = np.divmod(np.argmax(heights[copy, faces] @ weights.T), len(weights))
    return Point(copy, node, faces[face], weights[point])


def middle_point(heights: Floats, copy: int, level: float, faces: Ints, points: Floats) -> Point:
    """Of the part of these faces that lies above a level: the nearest to its centroid, weighted by the excess.

    The mesh's ripples move the highest point of a flat top by half an element or more, and this one hardly at all.
    """
    weights, corners = shape_functions(TRIANGLE, _GRID)[0], points[faces[:, :3]]
    areas = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]), axis=1)
    excess, places = (heights[copy, faces] @ weights.T - level).clip(0), weights @ points[faces]
    centre = np.average(places.reshape(-1, 3), axis=0, weights=(areas[:, None] * excess).ravel())
    distances = np.where(excess > 0, np.linalg.norm(places - centre, axis=-1), np.inf)
    face, point = np.divmod(distances.argmin(), len(weights))
    return Point(copy, int(faces[face, weights[point].argmax()]), faces[face], weights[point])
