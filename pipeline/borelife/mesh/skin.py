"""The outside of a mesh: where it is smooth, and where it has sharp edges."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from borelife.mesh.numbers import distinct
from borelife.mesh.shapes import TRIANGLE, area_vectors, unit
from borelife_geometry.model import Floats, Ints, Mesh

SMOOTH = math.cos(math.radians(35))  # the normals of curved quadratic faces of one surface differ by far less


@dataclass(frozen=True, eq=False)
class Skin:
    faces: Ints  # sorted
    nodes: Ints  # [face, 6]
    normals: Floats  # [face, 6, xyz], outward
    sheets: Ints  # [face]: faces that join smoothly share a number
    inner_corners: Ints  # the middle nodes of sharp, re-entrant edges
    edges: Ints  # the nodes of all sharp edges

    def rows(self, faces: Ints) -> Ints:
        return np.searchsorted(self.faces, faces)

    def at(self, node: int) -> tuple[Ints, Ints]:
        """The rows of the faces that meet at a node, and its place in each."""
        order, nodes = self._by_node
        return np.divmod(order[slice(*nodes.searchsorted([node, node + 1]))], 6)

    @cached_property
    def _by_node(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.nodes, axis=None, kind="stable")
        return order, self.nodes.ravel()[order]


def skin_of(mesh: Mesh, faces: Ints, least_cosine: float = SMOOTH) -> Skin:
    """Two faces join smoothly where their normals have `least_cosine` or more."""
    faces = distinct(faces)
    nodes = mesh.face_nodes(faces)
    normals = unit(area_vectors(mesh.points.take(nodes, axis=0), TRIANGLE.doflocs))

    middles = nodes[:, 3:].ravel()  # an edge's middle node stands for the edge
    order = np.argsort(middles)
    paired = np.flatnonzero(middles[order[1:]] == middles[order[:-1]])
    (left, left_edge), (right, right_edge) = np.divmod(order[paired], 3), np.divmod(order[paired + 1], 3)
    left_normals, right_normals = normals[left, 3 + left_edge], normals[right, 3 + right_edge]
    smooth = np.sum(left_normals * right_normals, axis=1) > least_cosine
    along = mesh.points[nodes[left, (left_edge + 1) % 3]] - mesh.points[nodes[left, left_edge]]
    concave = np.sum(np.cross(left_normals, right_normals) * along, axis=1) < 0

    joins = sparse.coo_array((np.ones(smooth.sum()), (left[smooth], right[smooth])), shape=(len(faces),) * 2)
    sheets = connected_components(joins, directed=False)[1]
    edges = nodes[left[:, None], np.column_stack([left_edge, (left_edge + 1) % 3, 3 + left_edge])]
    return Skin(faces, nodes, normals, sheets, edges[concave & ~smooth, 2], np.unique(edges[~smooth]))
