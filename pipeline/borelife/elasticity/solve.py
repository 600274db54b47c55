"""From a model to its field, by either of two routes that give the same answer."""

from functools import partial

import numpy as np

from borelife.elasticity.equilibrium import Body, equilibrium, held
from borelife.elasticity.field import Field
from borelife.elasticity.harmonics import solve_by_harmonics
from borelife.elasticity.iterative import solve_iteratively
from borelife.elasticity.loads import nodal_forces
from borelife.elasticity.recovery import recovery_for
from borelife.elasticity.stiffness import Elastic, nodal_volumes, quadrature, stiffness_matrix
from borelife.elasticity.tensors import transformed
from borelife.mesh.symmetry import frames, on_planes, plane_normals, sector_of, unfold
from borelife_geometry.model import Floats, Mesh, Model


def solve(model: Model, material: Elastic, use_symmetry: bool = True) -> Field:
    if use_symmetry and model.sectors is not None:
        displacement = solve_by_harmonics(_body(model.mesh, material), held(model), nodal_forces(model))
    else:
        displacement = _solve_whole(model, material)

    recovery = recovery_for(model, material)
    stress = np.empty((*displacement.shape[:3], 6), dtype=np.float32)
    noise = np.empty(displacement.shape[:3], dtype=np.float32)
    wetted = np.zeros(displacement.shape[:3], dtype=bool)
    for copy, sector in enumerate(sector_of(np.arange(len(displacement)), model.sectors or 1)):
        stress[copy], noise[copy] = recovery.stress(displacement[copy], sector)
        for pressure in model.pressures:
            nodes = np.unique(model.mesh.face_nodes(model.surfaces[pressure.surface]))
            wetted[copy][:, nodes] |= model.mesh.points[nodes, 2] <= pressure.levels[:, [sector]]
    if model.sectors is not None:
        _average_across_cuts(stress, model.mesh, model.sectors)
    if model.sectors is None or model.shaft_angles is None:
        return Field(model, displacement, stress, noise, wetted, None)
    angles = (360 / model.sectors * np.arange(model.sectors)[:, None] + model.shaft_angles).ravel()
    return Field(
        model, _over_a_turn(displacement), _over_a_turn(stress), _over_a_turn(noise), _over_a_turn(wetted), angles
    )


def _body(mesh: Mesh, material: Elastic) -> Body:
    gauss = quadrature(mesh)
    return Body(mesh, stiffness_matrix(mesh, gauss, material), nodal_volumes(mesh, gauss))


def _solve_whole(model: Model, material: Elastic) -> Floats:
    whole, joined = unfold(model)
    body = _body(whole.mesh, material)
    solution = equilibrium(body, held(whole), nodal_forces(whole), partial(solve_iteratively, body))[:, 0]
    return solution[:, joined.nodes].swapaxes(0, 1) @ frames(model.sectors)[:, None]


def _average_across_cuts(stress: Floats, mesh: Mesh, sectors: int) -> None:
    """A node on a cut plane has been seen from one side by each of two copies. Give both the mean."""
    copies = np.arange(len(stress))
    neighbours = (copies - (-1) ** copies) % len(copies), copies ^ 1
    for nodes, normal, neighbour in zip(
        on_planes(mesh.points, sectors), plane_normals(sectors), neighbours, strict=True
    ):
        seen = stress[:, :, nodes]
        stress[:, :, nodes] = (seen + transformed(seen[neighbour], np.eye(3) - 2 * np.outer(normal, normal))) / 2


def _over_a_turn(values: np.ndarray) -> np.ndarray:
    """What all sectors bear over one sector's turn is what the first bears over a revolution."""
    by_sector = values.reshape(-1, 2, *values.shape[1:])
    return by_sector.swapaxes(0, 1).reshape(2, -1, *values.shape[2:])
