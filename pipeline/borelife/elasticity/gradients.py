"""The gradient of a field at nodes, as the mean of the cells that meet there."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from borelife.elasticity.cell_kernels import add_gradients, arrays_of, gradient_rows
from borelife.elasticity.patches import averaging
from borelife.mesh.shapes import TETRAHEDRON, shape_functions
from borelife_geometry.model import Floats, Ints, Mesh

_DERIVATIVES = np.ascontiguousarray(shape_functions(TETRAHEDRON, TETRAHEDRON.doflocs)[1])  # [at node, local axis, node]


@dataclass(frozen=True, eq=False)
class MeanGradient:
    """Acts as the matrix, which a few loads would not pay for forming."""

    mesh: Mesh
    nodes: Ints

    def __matmul__(self, values: Floats) -> Floats:
        sums, is_wanted = np.zeros((len(values), 3, values.shape[1])), np.zeros(len(values), dtype=bool)
        is_wanted[self.nodes] = True
        add_gradients(
            *arrays_of(self.mesh), _DERIVATIVES, is_wanted, np.ascontiguousarray(values), np.empty((10, 3)), sums
        )
        counts = np.bincount(self.mesh.cells.ravel())[self.nodes, None, None]
        return (sums.take(self.nodes, axis=0) / counts).reshape(-1, values.shape[1])


def mean_gradient(mesh: Mesh, nodes: Ints, is_reused: bool) -> sparse.csr_array | MeanGradient:
    """[one of these nodes · xyz, node]."""
    if not is_reused:
        return MeanGradient(mesh, nodes)
    count, mean = len(mesh.points), averaging(mesh.cells, len(mesh.points))[nodes]
    uses, work = (mean.indptr, mean.indices, mean.data), (np.empty((10, 3)), np.empty((count, 3)), np.full(count, -1))
    starts, columns, entries = (
        np.zeros(3 * len(nodes) + 1, np.int32),
        np.empty(30 * mean.nnz, np.int32),
        np.empty(30 * mean.nnz),
    )
    gradient_rows(*arrays_of(mesh), _DERIVATIVES, uses, work, (starts, columns, entries))
    return sparse.csr_array((entries[: starts[-1]], columns[: starts[-1]], starts), (3 * len(nodes), count))
