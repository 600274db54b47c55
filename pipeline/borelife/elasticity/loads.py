"""Pressure as forces on nodes."""

import numpy as np
from skfem.quadrature import get_quadrature_tri

from borelife.mesh.shapes import TRIANGLE, area_vectors, shape_functions
from borelife_geometry.model import Floats, Ints, Mesh, Model

_CORNERS = TRIANGLE.doflocs[:3]
_POINTS, _WEIGHTS = get_quadrature_tri(4)


def nodal_forces(model: Model) -> Floats:
    """[instant, sector, node, xyz], in N for a pressure of 1 MPa."""
    forces = np.zeros((*model.pressures[0].levels.shape, *model.mesh.points.shape))
    for pressure in model.pressures:
        faces = model.surfaces[pressure.surface]
        top = model.mesh.points[model.mesh.face_nodes(faces), 2].max()
        levels = np.where(pressure.levels > top, np.inf, pressure.levels)
        for level in np.unique(levels[levels > -np.inf]):
            forces[levels == level] += forces_below(model.mesh, faces, level)
    return forces


def forces_below(mesh: Mesh, faces: Ints, level: float) -> Floats:
    """f_a = −∫ N_a n dA over the part of the faces below a level in z, as [node, xyz].

    The level may cut a face. It then parts one corner from the other two, and that corner's triangle is added to
    nothing or taken from the whole face.
    """
    nodes = mesh.face_nodes(faces)
    points = mesh.points[nodes]
    heights = points[:, :3, 2]
    below = heights <= level
    count = below.sum(axis=1)
    shares = np.zeros_like(points)
    shares[count >= 2] = _integrate(points[count >= 2], _CORNERS[None])

    cut = np.flatnonzero((count == 1) | (count == 2))
    lone = np.argmax(below[cut] == (count[cut] == 1)[:, None], axis=1)
    order = (lone[:, None] + np.arange(3)) % 3
    z, corners = heights[cut[:, None], order], _CORNERS[order]
    reach = (level - z[:, :1]) / (z[:, 1:] - z[:, :1])
    corners[:, 1:] = corners[:, :1] + reach[..., None] * (corners[:, 1:] - corners[:, :1])
    shares[cut] += np.where(count[cut] == 1, 1, -1)[:, None, None] * _integrate(points[cut], corners)

    forces = np.zeros_like(mesh.points)
    np.add.at(forces, nodes, shares)
    return forces


def _integrate(face_points: Floats, triangles: Floats) -> Floats:
    """−∫ N_a n dA, as [face, 6, xyz], over a triangle [face, corner, local axis] inside each face."""
    sides = triangles[:, 1:] - triangles[:, :1]
    local = triangles[:, :1] + _POINTS.T @ sides
    weights = np.linalg.det(sides)[:, None] * _WEIGHTS
    values = shape_functions(TRIANGLE, local)[0] * weights[..., None]
    return -values.transpose(0, 2, 1) @ area_vectors(face_points, local)
