"""From a model to its field, by any of three routes that give the same answer."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from borelife.basics.threads import side_by_side
from borelife.cycle.tensors import transformed
from borelife.elasticity.equilibrium import Body, held
from borelife.elasticity.field import Field
from borelife.elasticity.harmonics import solve_by_harmonics
from borelife.elasticity.iterative import equilibrium
from borelife.elasticity.loads import nodal_forces, side_forces
from borelife.elasticity.mirror import solve_by_mirror
from borelife.elasticity.recovery import Recovery, recovery_for
from borelife.elasticity.stiffness import Elastic
from borelife.elasticity.volume_loads import static_forces
from borelife.mesh.bodies import body_mesh, parted
from borelife.mesh.locate import clustered
from borelife.mesh.symmetry import Joined, frames, on_planes, plane_normals, sector_of, unfold
from borelife_geometry.model import Floats, Mesh, Model

_MOST_IN_THE_CACHE = 40_000  # nodes


def solve(model: Model, *materials: Elastic, use_symmetry: bool = True) -> Field:
    """`materials` are the part's own, and then each insert's."""
    apart, origins = parted(model) if model.inserts else (model, slice(None))
    with ThreadPoolExecutor(1) as meanwhile:
        recovery = meanwhile.submit(recovery_for, apart, materials)
        displacement = _displacement(model, materials, use_symmetry)
    return _field(recovery.result(), displacement[:, :, origins])


def _displacement(model: Model, materials: Sequence[Elastic], use_symmetry: bool) -> Floats:
    if not use_symmetry or model.sectors is None:
        return _solve_whole(model, materials)
    if model.sectors == 1:
        return solve_by_mirror(_body(model, materials), held(model), _forces_on_copies(model))
    return solve_by_harmonics(_body(model, materials), held(model), all_forces(model, materials))


def all_forces(model: Model, materials: Sequence[Elastic]) -> Floats:
    """[copy, solve, node, xyz], each in its copy's frame."""
    copies = np.arange(len(frames(model.sectors)))
    forces = nodal_forces(model).swapaxes(0, 1)[sector_of(copies, model.sectors or 1)]
    for copy in copies.tolist() if model.leanings else ():
        forces[copy] += side_forces(model, copy)
    forces[:, -1] += static_forces(model, materials)
    return forces


def _field(recovery: Recovery, displacement: Floats) -> Field:
    model = recovery.model
    stress = np.empty((*displacement.shape[:3], 6), dtype=np.float32)
    noise, oil = np.empty((2, *displacement.shape[:3]), dtype=np.float32)

    def recover(copy: int) -> None:
        stress[copy], noise[copy], oil[copy] = recovery.stress(displacement[copy], copy)

    side_by_side(recover, range(len(displacement)))
    if model.sectors is not None:
        _average_across_cuts(stress, model.mesh, model.sectors)
    courses, arrays = model.courses, [displacement, stress, noise, oil]
    copies, static = len(stress) if model.shaft_angles is None else 2, None
    if courses[-1].kind == "static":
        static = Field(model, *(each[:copies, -1:].copy() for each in arrays), courses=courses[-1:])
        courses, arrays = courses[:-1], [each[:, :-1] for each in arrays]
    if model.sectors is None or model.shaft_angles is None:
        return Field(model, *arrays, courses=courses, static=static)
    angles = (360 / model.sectors * np.arange(model.sectors)[:, None] + model.shaft_angles).ravel()
    return Field(model, *map(_over_a_turn, arrays), courses=courses * model.sectors, static=static, shaft_angles=angles)


def _body(model: Model, materials: Sequence[Elastic]) -> Body:
    pieces = zip(range(len(model.inserts) + 1), materials, strict=True)
    return Body(model.mesh, [(body_mesh(model, body), material) for body, material in pieces])


def _forces_on_copies(model: Model) -> Floats:
    """[copy, instant, node, xyz], each in its copy's frame. Two copies share the load on a node between them."""
    whole, joined = unfold(model)
    shares = nodal_forces(whole)[:, 0] / np.bincount(joined.nodes.ravel())[:, None]
    return _in_own_frames(shares, joined, model.sectors)


def _in_own_frames(vectors: Floats, joined: Joined, sectors: int | None) -> Floats:
    return vectors[:, joined.nodes].swapaxes(0, 1) @ frames(sectors)[:, None]


def _solve_whole(model: Model, materials: Sequence[Elastic]) -> Floats:
    whole, joined = unfold(model)
    # With neighbours next to each other in memory, a large mesh's products wait far less for it.
    points = whole.mesh.points
    order = clustered(points) if len(points) > _MOST_IN_THE_CACHE else np.arange(len(points))
    numbers = np.argsort(order)
    body = _body(replace(whole, mesh=Mesh(points[order], numbers[whole.mesh.cells])), materials)
    supports = [(nodes[order], rows) for nodes, rows in held(whole)]
    solution = equilibrium(body, supports, all_forces(whole, materials)[0][:, order])
    return _in_own_frames(solution[:, numbers], joined, model.sectors)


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
