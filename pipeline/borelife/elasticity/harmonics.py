"""The whole part's displacement from half a sector, by a Fourier series over the sectors. This is exact."""

import math

import numpy as np
from scipy.linalg import block_diag

from borelife.elasticity.equilibrium import Body, Constraint, equilibrium
from borelife.mesh.symmetry import on_planes, plane_normals, sector_of
from borelife_geometry.model import Floats


def solve_by_harmonics(body: Body, supports: list[Constraint], forces: Floats) -> Floats:
    """Displacements [copy, instant, node, xyz], each in its copy's frame, for forces [instant, sector, node, xyz].

    With α = 2π / n, a load cos(h k α) f in each sector k moves that sector by cos(h k α) U + sin(h k α) V, where U is
    symmetric about the sector's middle and V antisymmetric. A load sin(h k α) f is the same a quarter wave later.
    Holds for a linear problem whose load in each sector is symmetric about that sector's middle.
    """
    instants, sectors, nodes, _ = forces.shape
    copies = np.arange(2 * sectors)
    displacements = np.zeros((len(copies), instants, nodes, 3))
    for harmonic in range(sectors // 2 + 1):
        phase = 2 * math.pi * harmonic / sectors * np.arange(sectors)
        cos, sin = np.cos(phase[sector_of(copies, sectors)]), np.sin(phase[sector_of(copies, sectors)])
        constraints = _constraints(body, supports, sectors, harmonic)
        if 2 * harmonic % sectors == 0:  # a standing wave, which has no V
            loads = np.einsum("k,iknx->inx", np.cos(phase) / sectors, forces)[:, None]
            solution = equilibrium(body, [(bound, rows[:, :3]) for bound, rows in constraints], loads)
            displacements += cos[:, None, None, None] * solution[:, 0]
        else:
            loads = np.zeros((2, instants, 2, nodes, 3))
            loads[:, :, 0] = np.einsum("wk,iknx->winx", 2 / sectors * np.array([np.cos(phase), np.sin(phase)]), forces)
            solution = equilibrium(body, constraints, loads.reshape(-1, 2, nodes, 3)).reshape(loads.shape)
            mirror = (-1.0) ** copies
            weights = np.array([[cos, mirror * sin], [sin, -mirror * cos]])  # [wave, field, copy]
            displacements += np.tensordot(weights, solution, axes=([0, 1], [0, 2]))
    return displacements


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
