"""The quadratic tetrahedron and triangle, from scikit-fem, as arrays over many points at once."""

from functools import cache

import numpy as np
from skfem import ElementTetP2, ElementTriP2

from borelife_geometry.model import Floats

TETRAHEDRON = ElementTetP2()
TRIANGLE = ElementTriP2()
FACE_POINTS = np.array([[1, 1], [4, 1], [1, 4]]) / 6  # Gauss's, on the triangle


def shape_functions(element: ElementTetP2 | ElementTriP2, local: Floats) -> tuple[Floats, Floats]:
    """Values [..., node] and derivatives [..., local axis, node] at local coordinates [..., local axis]."""
    first, slopes, curvatures = _taylor(element)
    flat, shape = local.reshape(-1, len(slopes)), local.shape[:-1]
    derivatives = (flat @ curvatures).reshape(-1, *slopes.shape) + slopes
    values = first + np.einsum("pi,pin->pn", flat, derivatives + slopes) / 2
    return values.reshape(*shape, len(first)), derivatives.reshape(*shape, *slopes.shape)


@cache
def _taylor(element: ElementTetP2 | ElementTriP2) -> tuple[Floats, Floats, Floats]:
    """The values [node], slopes [axis, node] and curvatures [axis, axis · node] at the origin, which say it all."""
    corners = np.eye(element.dim + 1)[1:]  # [axis, corner]: the origin, then a step along each axis
    at_corners = [element.lbasis(corners, node) for node in range(len(element.doflocs))]
    values, slopes = (np.array(each).T for each in zip(*at_corners, strict=True))
    return values[0], slopes[0], (slopes[1:] - slopes[0]).reshape(element.dim, -1)


def area_vectors(face_points: Floats, local: Floats) -> Floats:
    """Outward normals [face, point, xyz] of faces [face, 6, xyz], as long as the area per unit of local area."""
    derivatives = shape_functions(TRIANGLE, local)[1]
    tangents = derivatives.reshape(*local.shape[:-2], 2 * local.shape[-2], 6) @ face_points
    return np.cross(tangents[:, ::2], tangents[:, 1::2])


def unit(vectors: Floats) -> Floats:
    return vectors / np.sqrt(np.einsum("...i,...i->...", vectors, vectors))[..., None]


def inverse(matrices: Floats) -> Floats:
    """Of many 3 × 3 matrices, by their cofactors, which is several times faster than LAPACK on each."""
    return inverse_and_determinant(matrices)[0]


def inverse_and_determinant(matrices: Floats) -> tuple[Floats, Floats]:
    """A singular matrix gets NaN."""
    entries = np.ascontiguousarray(matrices.reshape(-1, 9).T).reshape(3, 3, -1)
    adjugate = np.empty(entries.shape)
    for i, j in np.ndindex(3, 3):
        adjugate[j, i] = entries[i - 2, j - 2] * entries[i - 1, j - 1] - entries[i - 2, j - 1] * entries[i - 1, j - 2]
    determinants = np.sum(entries[0] * adjugate[:, 0], axis=0)
    adjugate /= np.where(determinants, determinants, np.nan)
    inverses = np.ascontiguousarray(adjugate.reshape(9, -1).T)
    return inverses.reshape(matrices.shape), determinants.reshape(matrices.shape[:-2])


def batches(count: int, size: int = 2000) -> list[slice]:
    """Work on many cells in these stays in the cache, and asks the system for no fresh memory."""
    return [slice(start, start + size) for start in range(0, count, size)]
