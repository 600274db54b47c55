"""K u = f under constraints, for a part that its supports may leave some rigid motions."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from borelife.elasticity.stiffness import Elastic, nodal_volumes
from borelife_geometry.model import Flags, Floats, Ints, Mesh, Model

Constraint = tuple[Flags, Floats]  # the nodes that it binds, and rows c with c · (a node's unknowns) = 0

_TURNS = np.cross(np.eye(3)[:, None], np.eye(3)).transpose(1, 2, 0).reshape(3, 9)  # [arm, move · axis turned about]


@dataclass(frozen=True, eq=False)
class Body:
    mesh: Mesh
    pieces: Sequence[tuple[Mesh, Elastic]]  # the cells of each material, among all the nodes

    @cached_property
    def volumes(self) -> Floats:
        """[node]"""
        return nodal_volumes(self.mesh)


@dataclass(frozen=True, eq=False)
class Freedom:
    """What the constraints leave of one or more displacement fields, which share the body's stiffness."""

    basis: sparse.csr_array  # [field · node · axis, unknown], with orthonormal columns
    owners: Ints  # each unknown's node
    rigid: Floats  # [unknown, motion]: the rigid motions that are still free
    fields: int

    @cached_property
    def parts(self) -> list[sparse.csr_array]:
        """The basis, field by field."""
        size = self.basis.shape[0] // self.fields
        return [self.basis[k * size : (k + 1) * size] for k in range(self.fields)]

    def anchors(self, among: Flags) -> Flags:
        """Which of these unknowns to hold on springs. A balanced load leaves the springs slack."""
        return np.isin(np.arange(among.sum()), anchors(self.rigid[among]))


@dataclass(frozen=True, eq=False)
class Problem:
    """Free rigid motions are taken out of load and solution alike, so holding them adds no stress."""

    freedom: Freedom
    loads: Floats  # [unknown, load], balanced
    inertia: Floats  # [unknown, motion]

    def displacements(self, solution: Floats) -> Floats:
        """[load, field, node, xyz], from a solution [unknown, load]."""
        if self.inertia.size:
            solution = solution - _each(self.freedom.rigid, self.inertia, solution)
        return (self.freedom.basis @ solution).T.reshape(solution.shape[1], self.freedom.fields, -1, 3)


def held(model: Model) -> list[Constraint]:
    """The supports, as constraints on one displacement field."""
    constraints: list[Constraint] = []
    for support in model.supports:
        nodes = np.zeros(len(model.mesh.points), dtype=bool)
        nodes[model.held_nodes(support)] = True
        constraints.append((nodes, np.eye(3)[list(support.axes)]))
    return constraints


def pose(body: Body, constraints: list[Constraint], forces: Floats) -> Problem:
    """For forces [load, field, node, xyz]."""
    loads, fields, nodes, _ = forces.shape
    basis, owners = admissible(constraints, nodes, fields)
    rigid = _free_motions(body.mesh.points, basis, owners)
    inertia = body.volumes[owners, None] * rigid if rigid.size else rigid
    inertia = inertia @ np.linalg.inv(rigid.T @ inertia)
    balanced = basis.T @ forces.reshape(loads, -1).T
    if rigid.size:
        balanced -= _each(inertia, rigid, balanced)
    return Problem(Freedom(basis, owners, rigid, fields), balanced, inertia)


def _each(spread: Floats, gather: Floats, columns: Floats) -> Floats:
    """spread · gatherᵀ · columns, with each column rounded as it would be alone."""
    return np.column_stack([spread @ (np.ascontiguousarray(column) @ gather) for column in columns.T])


def anchors(motions: Floats) -> Ints:
    """As many unknowns as there are motions [unknown, motion], chosen so that holding them stops all of these."""
    return linalg.qr(motions.T, mode="r", pivoting=True)[1][: motions.shape[1]]


def rigid_motions(points: Floats) -> Floats:
    """[unknown, motion]: three translations and three rotations, all of about unit size."""
    arms = (points - points.mean(axis=0)) / np.ptp(points, axis=0).max()
    motions = np.empty((len(points), 3, 6))
    motions[..., :3], motions[..., 3:] = np.eye(3), (arms @ _TURNS).reshape(-1, 3, 3)
    return motions.reshape(-1, 6)


def admissible(constraints: list[Constraint], nodes: int, fields: int) -> tuple[sparse.csr_array, Ints]:
    """Orthonormal columns that span the displacements which the constraints allow, and the node of each column."""
    kinds = sum((bound.astype(int) << k for k, (bound, _) in enumerate(constraints)), np.zeros(nodes, dtype=int))
    entries, owners, count = [], [], 0
    for kind in np.unique(kinds):
        rules = [rows for k, (_, rows) in enumerate(constraints) if kind >> k & 1]
        allowed, members = _null_space(np.vstack([np.zeros(3 * fields), *rules])), np.flatnonzero(kinds == kind)
        place, column = np.nonzero(allowed)
        rows = 3 * (place // 3 * nodes + members[:, None]) + place % 3
        columns = count + allowed.shape[1] * np.arange(len(members))[:, None] + column
        entries.append((np.tile(allowed[place, column], len(members)), rows.ravel(), columns.ravel()))
        owners.append(np.repeat(members, allowed.shape[1]))
        count += len(owners[-1])
    values, *places = map(np.concatenate, zip(*entries, strict=True))
    indices = tuple(each.astype(np.int32) for each in places)
    return sparse.csr_array((values, indices), (3 * fields * nodes, count)), np.concatenate(owners)


def _null_space(rules: Floats) -> Floats:
    """Its columns mix no axes that the rules do not, which keeps the systems sparse."""
    allowed = linalg.null_space(rules, rcond=1e-9)
    columns = linalg.qr(allowed @ allowed.T, pivoting=True)[0][:, : allowed.shape[1]]
    return np.where(np.abs(columns) < 1e-14, 0, columns)


def _free_motions(points: Floats, basis: sparse.csr_array, owners: Ints) -> Floats:
    motions, fields = rigid_motions(points), basis.shape[0] // points.size
    is_bound = np.repeat(np.bincount(owners, minlength=len(points)) < 3 * fields, 3)
    bound, allowed = np.kron(np.eye(fields), motions[is_bound]), basis[np.tile(is_bound, fields)]
    _, sizes, mixes = np.linalg.svd(np.linalg.qr(bound - allowed @ (allowed.T @ bound), mode="r"))
    free = mixes[np.sum(sizes >= 1e-6) :].T
    return basis.T @ np.concatenate([motions @ mix for mix in np.split(free, fields)])
