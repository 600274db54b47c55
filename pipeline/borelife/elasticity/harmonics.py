"""The whole part's displacement from half a sector, by a Fourier series over the sectors. This is exact."""

import math
from functools import partial

import numpy as np
from scipy.linalg import block_diag

from borelife.elasticity.condensed import condense, solve_condensed
from borelife.elasticity.equilibrium import Body, Constraint, Solver, equilibrium
from borelife.elasticity.iterative import solve_iteratively
from borelife.elasticity.ordering import nested_dissection
from borelife.mesh.symmetry import on_planes, plane_normals, sector_of
from borelife_geometry.model import Floats

_MOST_DIRECT_UNKNOWNS = 200_000  # beyond this the factors take many gigabytes


def solve_by_harmonics(body: Body, supports: list[Constraint], forces: Floats) -> Floats:
    """Displacements [copy, instant, node, xyz], each in its copy's frame, for forces [instant, sector, node, xyz].

    With α = 2π / n, a load cos(h k α) f in each sector k moves that sector by cos(h k α) U + sin(h k α) V, where U is
    symmetric about the sector's middle and V antisymmetric. A load sin(h k α) f is the same a quarter wave later.
    Holds for a linear problem whose load in each sector is symmetric about that sector's middle.
    """
    instants, sectors, nodes, _ = forces.shape
    copies = np.arange(2 * sectors)
    displacements = np.zeros((len(copies), instants, nodes, 3))
    standing_solver, travelling_solver = _solvers(body, supports, sectors)
    for harmonic in range(sectors // 2 + 1):
        phase = 2 * math.pi * harmonic / sectors * np.arange(sectors)
        cos, sin = np.cos(phase[sector_of(copies, sectors)]), np.sin(phase[sector_of(copies, sectors)])
        constraints = _constraints(body, supports, sectors, harmonic)
        if 2 * harmonic % sectors == 0:  # a standing wave, which has no V
            loads = np.einsum("k,iknx->inx", np.cos(phase) / sectors, forces)[:, None]
            solution = equilibrium(body, [(bound, rows[:, :3]) for bound, rows in constraints], loads, standing_solver)
            displacements += cos[:, None, None, None] * solution[:, 0]
        else:
            loads = np.zeros((2, instants, 2, nodes, 3))
            loads[:, :, 0] = np.einsum("wk,iknx->winx", 2 / sectors * np.array([np.cos(phase), np.sin(phase)]), forces)
            solution = equilibrium(body, constraints, loads.reshape(-1, 2, nodes, 3), travelling_solver).reshape(
                loads.shape
            )
            mirror = (-1.0) ** copies
            weights = np.array([[cos, mirror * sin], [sin, -mirror * cos]])  # [wave, field, copy]
            displacements += np.tensordot(weights, solution, axes=([0, 1], [0, 2]))
    return displacements


def _solvers(body: Body, supports: list[Constraint], sectors: int) -> tuple[Solver, Solver]:
    """For U alone, and for U with V. The harmonics differ only on the plane ϑ = α / 2, so all else is factored once."""
    if body.mesh.points.size > _MOST_DIRECT_UNKNOWNS:
        return partial(solve_iteratively, body), partial(solve_iteratively, body)
    middle, interface = on_planes(body.mesh.points, sectors)
    ranks = nested_dissection(body.mesh.points, body.mesh.cells)
    across_and_within = np.eye(3)[[1]], np.eye(3)[[0, 2]]  # what U, and what V, cannot do on ϑ = 0
    fields = [
        condense(body, [*supports, (middle, rows)], interface, ranks) for rows in across_and_within[: 1 + (sectors > 2)]
    ]
    return partial(solve_condensed, fields[:1], interface), partial(solve_condensed, fields, interface)


def _constraints(body: Body, supports: list[Constraint], sectors: int, harmonic: int) -> list[Constraint]:
    """On (U, V). With s and c the sine and cosine of h ϑ, at ϑ = 0 and ϑ = α / 2: s U + c V = 0 within the plane, and
    c U − s V = 0 across it."""
    constraints = [(bound, block_diag(rows, rows)) for bound, rows in supports]
    planes = on_planes(body.mesh.points, sectors)
    for bound, normal, angle in zip(planes, plane_normals(sectors), (0, math.pi * harmonic / sectors), strict=True):
        s, c = round(math.sin(angle), 15), round(math.cos(angle), 15)
        within = np.array([np.cross(normal, [0, 0, 1]), [0, 0, 1]])
        constraints.append((bound, np.vstack([np.kron([s, c], within), np.kron([c, -s], normal)])))
    return constraints
