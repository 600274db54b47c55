"""K u = f under constraints, for a part that its supports may leave some rigid motions."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from borelife.elasticity.linear import cholesky, conjugate_gradients
from borelife.elasticity.ordering import nested_dissection
from borelife_geometry.model import EDGES, Flags, Floats, Ints, Mesh, Model

Constraint = tuple[Flags, Floats]  # the nodes that it binds, and rows c with c · (a node's unknowns) = 0

MOST_DIRECT_UNKNOWNS = 300_000  # beyond this a factor takes gigabytes


@dataclass(frozen=True, eq=False)
class Body:
    mesh: Mesh
    stiffness: sparse.csr_array
    volumes: Floats  # [node]

    @cached_property
    def ranks(self) -> Ints:
        return nested_dissection(self.mesh.points, self.mesh.cells)


def held(model: Model) -> list[Constraint]:
    """The supports, as constraints on one displacement field."""
    constraints: list[Constraint] = []
    for support in model.supports:
        nodes = np.zeros(len(model.mesh.points), dtype=bool)
        nodes[model.mesh.face_nodes(model.surfaces[support.surface])] = True
        constraints.append((nodes, np.eye(3)[list(support.axes)]))
    return constraints


def equilibrium(body: Body, constraints: list[Constraint], forces: Floats, iterative: bool = False) -> Floats:
    """Displacements for forces [load, field, node, xyz]. The fields share the stiffness; only constraints join them.

    Free rigid motions are taken out of load and solution alike, so holding them adds no stress.
    """
    loads, fields, nodes, _ = forces.shape
    basis, owners = _admissible(constraints, nodes, fields)
    system = _reduced(body.stiffness, basis, basis)
    rigid = _free_motions(body.mesh.points, basis, fields)
    inertia = basis.T @ (np.tile(np.repeat(body.volumes, 3), fields)[:, None] * (basis @ rigid))
    inertia = inertia @ np.linalg.inv(rigid.T @ inertia)
    balanced = basis.T @ forces.reshape(loads, -1).T
    balanced -= inertia @ (rigid.T @ balanced)

    springs = np.zeros(len(owners))
    springs[anchors(rigid)] = system.diagonal().mean()
    system = system + sparse.diags_array(springs)
    if iterative or len(owners) > MOST_DIRECT_UNKNOWNS:
        solution = conjugate_gradients(system, *_from_corners(body.mesh, basis, owners, fields), balanced)
    else:
        solution = cholesky(system, body.ranks[owners])(balanced)
    solution -= rigid @ (inertia.T @ solution)
    return (basis @ solution).T.reshape(forces.shape)


def anchors(motions: Floats) -> Ints:
    """As many unknowns as there are motions [unknown, motion], chosen so that holding them stops all of these."""
    return linalg.qr(motions.T, mode="r", pivoting=True)[1][: motions.shape[1]]


def rigid_motions(points: Floats) -> Floats:
    """[unknown, motion]: three translations and three rotations, all of about unit size."""
    arms = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    motions = [np.broadcast_to(axis, points.shape) for axis in np.eye(3)] + [np.cross(axis, arms) for axis in np.eye(3)]
    return np.reshape(motions, (6, -1)).T


def _admissible(constraints: list[Constraint], nodes: int, fields: int) -> tuple[sparse.csr_array, Ints]:
    """Orthonormal columns that span the displacements which the constraints allow, and the node of each column."""
    kinds = sum((bound.astype(int) << k for k, (bound, _) in enumerate(constraints)), np.zeros(nodes, dtype=int))
    columns, owners = [], []
    for kind in np.unique(kinds):
        rules = [rows for k, (_, rows) in enumerate(constraints) if kind >> k & 1]
        allowed = linalg.null_space(np.vstack(rules), rcond=1e-9) if rules else np.eye(3 * fields)
        allowed[np.abs(allowed) < 1e-14] = 0
        members = sparse.eye_array(nodes, format="csc")[:, kinds == kind]
        columns.append(sparse.vstack([sparse.kron(members, rows, format="csr") for rows in np.split(allowed, fields)]))
        owners.append(np.repeat(np.flatnonzero(kinds == kind), allowed.shape[1]))
    return sparse.hstack(columns, format="csr"), np.concatenate(owners)


def _reduced(operator: sparse.csr_array, left: sparse.csr_array, right: sparse.csr_array) -> sparse.csr_array:
    """leftᵀ A right, with A acting on each field alone."""
    size = operator.shape[0]
    fields = [slice(start, start + size) for start in range(0, left.shape[0], size)]
    first, *others = (left[field].T.tocsr() @ (operator @ right[field]) for field in fields)
    return sum(others, first)


def _free_motions(points: Floats, basis: sparse.csr_array, fields: int) -> Floats:
    motions = np.kron(np.eye(fields), rigid_motions(points))
    allowed = basis.T @ motions
    _, violations, mixes = np.linalg.svd(motions - basis @ allowed, full_matrices=False)
    return allowed @ mixes[violations < 1e-6].T


def _from_corners(mesh: Mesh, basis: sparse.csr_array, owners: Ints, fields: int) -> tuple[sparse.csr_array, Ints]:
    """The coarse level, displacements that are linear along every edge: its prolongation and its unknowns' ranks."""
    corners = np.unique(mesh.cells[:, :4])
    middles, first = np.unique(mesh.cells[:, 4:], return_index=True)
    ends = mesh.cells[:, EDGES].reshape(-1, 2)[first]
    weights = np.r_[np.ones(len(corners)), np.full(ends.size, 0.5)]
    places = np.r_[corners, np.repeat(middles, 2)], np.r_[corners, ends.ravel()]
    linear = sparse.kron(sparse.csr_array((weights, places), shape=(len(mesh.points),) * 2), sparse.eye_array(3), "csr")
    coarse = np.isin(owners, corners)
    ranks = nested_dissection(mesh.points, mesh.cells[:, :4])[owners[coarse]]
    return _reduced(linear, basis, basis[:, coarse]), ranks
