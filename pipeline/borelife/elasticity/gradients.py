"""The gradient of a field at nodes, as the mean of the cells that meet there."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from borelife.elasticity.iterative import MOST_DIRECT_UNKNOWNS
from borelife.elasticity.patches import averaging
from borelife.mesh.shapes import TETRAHEDRON, batches, inverse, shape_functions
from borelife_geometry.model import Floats, Ints, Mesh

_DERIVATIVES = np.ascontiguousarray(shape_functions(TETRAHEDRON, TETRAHEDRON.doflocs)[1])  # [at node, local axis, node]


@dataclass(frozen=True, eq=False)
class MeanGradient:
    """Acts as the matrix, which a few loads would not pay for forming."""

    mesh: Mesh
    nodes: Ints

    def __matmul__(self, values: Floats) -> Floats:
        from borelife.elasticity.cell_kernels import add_gradients, arrays_of

        sums, is_wanted = np.zeros((len(values), 3, values.shape[1])), np.zeros(len(values), dtype=bool)
        is_wanted[self.nodes] = True
        add_gradients(
            *arrays_of(self.mesh), _DERIVATIVES, is_wanted, np.ascontiguousarray(values), np.empty((10, 3)), sums
        )
        counts = np.bincount(self.mesh.cells.ravel())[self.nodes, None, None]
        return (sums.take(self.nodes, axis=0) / counts).reshape(-1, values.shape[1])


def mean_gradient(mesh: Mesh, nodes: Ints, is_reused: bool) -> sparse.csr_array | MeanGradient:
    """[one of these nodes · xyz, node]. A mesh that is solved without compiled loops needs none for this."""
    return _matrix(mesh, nodes) if is_reused or mesh.points.size <= MOST_DIRECT_UNKNOWNS else MeanGradient(mesh, nodes)


def _matrix(mesh: Mesh, nodes: Ints) -> sparse.csr_array:
    mean, pieces = averaging(mesh.cells, len(mesh.points))[nodes], [sparse.csr_array((0, len(mesh.points)))]
    for some in batches(len(nodes)):
        own = mean[some]
        cells, local = mesh.cells[own.indices // 10], _DERIVATIVES[own.indices % 10]
        gradients = local.swapaxes(1, 2) @ inverse(local @ mesh.points[cells]).swapaxes(1, 2)  # [use, node, xyz]
        uses = np.arange(own.nnz + 1, dtype=np.int32)
        by_use = gradients.reshape(-1, 1, 3), cells.ravel().astype(np.int32), 10 * uses
        weights = sparse.bsr_array((own.data[:, None, None], uses[:-1], own.indptr.astype(np.int32)))
        rows = weights @ sparse.bsr_array(by_use, shape=(own.nnz, mesh.points.size))
        upright = rows.data.reshape(-1, 3, 1), rows.indices, rows.indptr
        pieces.append(sparse.bsr_array(upright, shape=(3 * own.shape[0], len(mesh.points))).tocsr())
    return sparse.vstack(pieces, "csr")
