"""A mesh of several bonded materials, taken apart."""

from dataclasses import replace

import numpy as np

from borelife.mesh.numbers import distinct
from borelife_geometry.model import Ints, Mesh, Model


def parted(model: Model) -> tuple[Model, Ints]:
    """The model with nodes of its own for each body, since the stress jumps at a bond; and the origin of each node."""
    count = len(model.mesh.points)
    if not model.inserts and len(distinct(model.mesh.cells)) == count:
        return model, np.arange(count)
    keys, cells = np.unique(model.bodies[:, None] * count + model.mesh.cells, return_inverse=True)
    origins = keys % count
    return replace(model, mesh=Mesh(model.mesh.points[origins], cells.reshape(-1, 10))), origins


def body_mesh(model: Model, body: int) -> Mesh:
    """The cells of one body, among all the nodes."""
    return Mesh(model.mesh.points, model.mesh.cells[model.bodies == body]) if model.inserts else model.mesh
