"""Quadratic tetrahedra from linear ones. gmsh is slow at the straight edges inside, so it curves only the faces."""

import numpy as np

from borelife_geometry.model import EDGES, Floats, Ints
from borelife_geometry.session import Gmsh, with_options

_TRIANGLE_6 = 9


def nodes_of(gmsh: Gmsh) -> Floats:
    """The open mesh's points, by their numbers."""
    numbers, coordinates, _ = gmsh.model.mesh.getNodes()
    points = np.zeros((int(numbers.max()) + 1, 3))
    points[numbers] = coordinates.reshape(-1, 3)
    return points


def middle_nodes(gmsh: Gmsh, corners: Ints) -> tuple[Floats, Ints]:
    """Their points, and each cell's six among them, for the open mesh's cells [cell, 4]. It loses those cells."""
    mesh, points = gmsh.model.mesh, nodes_of(gmsh)

    def keys(ends: Ints) -> Ints:
        return np.minimum(ends[..., 0], ends[..., 1]) * len(points) + np.maximum(ends[..., 0], ends[..., 1])

    edges, places = np.unique(keys(corners[:, EDGES]), return_inverse=True)
    middles = (points[edges // len(points)] + points[edges % len(points)]) / 2
    with with_options(gmsh, {"Mesh.Renumber": 0}):
        mesh.clear(gmsh.model.getEntities(3))
        mesh.setOrder(2)
    facets = mesh.getElementsByType(_TRIANGLE_6)[1].astype(int).reshape(-1, 6)
    curved = keys(facets[:, [[0, 1], [1, 2], [2, 0]]])
    found = edges.searchsorted(curved).clip(0, len(edges) - 1)
    is_used = edges[found] == curved  # a face may belong to no solid
    middles[found[is_used]] = nodes_of(gmsh)[facets[:, 3:][is_used]]
    return middles, places.reshape(-1, 6)
