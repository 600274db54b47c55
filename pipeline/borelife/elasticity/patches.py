"""Superconvergent patch recovery (Zienkiewicz and Zhu 1992) on a curved surface."""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from scipy import sparse

from borelife.mesh.shapes import TRIANGLE, shape_functions, unit
from borelife_geometry.model import Floats, Ints

_CORNERS = TRIANGLE.doflocs[:3]


def averaging(owners: Ints, size: int) -> sparse.csr_array:
    """The map from values to the mean of those that share an owner."""
    owners = owners.ravel()
    return sparse.csr_array((1 / np.bincount(owners)[owners], (owners, np.arange(len(owners)))), (size, len(owners)))


@dataclass(frozen=True, eq=False)
class PatchFit:
    """Acts as the product of its two maps, which has more entries than both."""

    moments: sparse.csc_array  # [patch · term, face · point]
    influence: sparse.csr_array  # [node, patch · term]

    def __matmul__(self, values: Floats) -> Floats:
        return self.influence @ (self.moments @ values)


def patch_fit(points: Floats, faces: Ints, samples: Floats, normals: Floats) -> PatchFit:
    """The map from values at each face's Gauss points, whose local coordinates are `samples`, to values at the nodes.

    It fits a quadratic to the faces round each corner. A node lies in several such patches, and takes most from those
    that fix its value best. A patch is laid flat along its edges' tangents at that corner, which straightens the rows
    of long faces that follow a ring.
    """
    corners, patch = np.unique(faces[:, :3], return_inverse=True)
    patch = patch.reshape(-1, 3)
    tangents = shape_functions(TRIANGLE, _CORNERS)[1] @ points[faces][:, None]  # [face, corner, local axis, xyz]
    offsets = (samples - _CORNERS[:, None]) @ tangents  # [face, corner, point, xyz]
    sizes = averaging(patch, len(corners)) @ np.linalg.norm(offsets, axis=-1).max(axis=-1).ravel()
    axes = _tangents(normals[corners]) / sizes[:, None, None]

    terms = _quadratic(offsets @ axes[patch])
    count = terms.shape[-1]
    rows = np.broadcast_to(count * patch[:, None, :, None] + np.arange(count), terms.swapaxes(1, 2).shape)
    moments = sparse.csc_array((terms.swapaxes(1, 2).ravel(), rows.ravel(), np.arange(0, terms.size + 1, 3 * count)))
    sums = sparse.csc_array((np.ones(patch.size), patch.ravel(), np.arange(patch.size + 1)))
    normal_matrices = (sums @ (terms.swapaxes(2, 3).copy() @ terms).reshape(patch.size, -1)).reshape(-1, count, count)
    # Too few faces cannot fix a quadratic: damping its curvature leaves such a patch linear.
    normal_matrices += np.diag(1e-8 * (np.arange(count) > axes.shape[-1]))

    pairs, first = np.unique(faces[:, None].astype(int) * len(corners) + patch[:, :, None], return_index=True)
    node, owner = np.divmod(pairs, len(corners))
    to_node = ((TRIANGLE.doflocs - _CORNERS[:, None]) @ tangents).reshape(-1, 3)[first]
    at_node = _quadratic(np.einsum("pi,pij->pj", to_node, axes[owner]))
    influence = np.einsum("pij,pj->pi", np.linalg.inv(normal_matrices)[owner], at_node)
    trust = np.sum(influence * at_node, axis=1) ** -2.0  # the sum is the variance of the patch's prediction
    influence *= (trust / np.bincount(node, trust)[node])[:, None]
    columns, starts = count * owner[:, None] + np.arange(count), count * node.searchsorted(np.arange(len(points) + 1))
    return PatchFit(moments, sparse.csr_array((influence.ravel(), columns.ravel(), starts)))


def _tangents(normals: Floats) -> Floats:
    sideways = unit(np.cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)]))
    return np.stack([sideways, np.cross(normals, sideways)], axis=-1)


def _quadratic(local: Floats) -> Floats:
    factors = [np.ones(local.shape[:-1]), *np.moveaxis(local, -1, 0)]
    return np.stack([a * b for a, b in combinations_with_replacement(factors, 2)], axis=-1)
