"""Refusing a part that its supports leave free to move."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from borelife.case.table import refuse
from borelife.elasticity.equilibrium import rigid_motions
from borelife.elasticity.loads import nodal_forces
from borelife.mesh.numbers import distinct
from borelife_geometry.model import Floats, Ints, Mesh, Model

_OUT_OF_BALANCE = 0.005  # of the sum of all loads' sizes; curved faces are not meshed more exactly


def check_held(model: Model, is_balanced: bool) -> None:
    """A part that `is_balanced` may keep some freedom, if its loads do not drive it that way."""
    fixed, forces, pieces = model.fixed(), nodal_forces(model)[:, 0], pieces_of(model.mesh)
    varying = [each for each, course in zip(forces, model.courses, strict=True) if course.kind != "static"]
    if not any(each[~fixed].any() for each in varying):
        refuse("part.supports", "take all the load where it acts, so nothing is stressed. Check their faces.")
    for nodes in pieces:
        motions = rigid_motions(model.mesh.points[nodes])
        resisted = motions[fixed[nodes].ravel()]
        resistances, mixes = np.linalg.eigh(resisted.T @ resisted)
        if not (free := mixes[:, resistances < 1e-9]).size:
            continue
        if len(pieces) > 1:
            x, y, z = model.mesh.points[nodes].mean(axis=0)
            refuse(
                "part.supports",
                f"the part is in {len(pieces)} pieces that share no faces, and the one at ({x:.4g}, {y:.4g}, {z:.4g}) "
                f"is free to {_in_words(free)}. Contact is not modelled: join them in the mesh, or hold each.",
            )
        if not is_balanced:
            way_out = "Add a support, or set part.balanced = true if its loads balance each other."
            refuse("part.supports", f"the part is free to {_in_words(free)}. {way_out}")
        for solve in forces:
            drive = free @ (free.T @ (motions.T @ solve[nodes].ravel()))
            if (share := np.linalg.norm(drive) / max(np.linalg.norm(solve, axis=1).sum(), 1e-300)) > _OUT_OF_BALANCE:
                way = _in_words((drive / np.linalg.norm(drive))[:, None])
                alone = " Loads that vary differently must each balance." * (len(forces) > 1)
                refuse(
                    "part.balanced",
                    f"{100 * share:.1f} % of the load is left over, and makes it {way}.{alone} Add a support.",
                )


def pieces_of(mesh: Mesh) -> list[Ints]:
    """The nodes of each; cells that share only an edge or a corner would hinge there."""
    one, other = mesh.twins()
    joins = sparse.coo_array((np.ones(len(one)), (one // 4, other // 4)), (len(mesh.cells),) * 2)
    labels = connected_components(joins, directed=False)[1]
    order = np.argsort(labels, kind="stable")
    pieces = np.split(mesh.cells[order], np.flatnonzero(np.diff(labels[order])) + 1)
    return [distinct(cells) for cells in pieces]


def _in_words(free: Floats) -> str:
    """`free` [motion of the six, free mix] has orthonormal columns."""
    shares = np.linalg.norm(free, axis=1)
    sliding = [
        axis for axis, share in zip("xyz", shares[:3], strict=True) if share > (0.999 if free.shape[1] > 1 else 0.7)
    ]
    turning = [axis for axis, share in zip("xyz", shares[3:], strict=True) if share > 0.3]
    ways = [f"{verb} {', '.join(axes)}" for verb, axes in (("slide along", sliding), ("turn about", turning)) if axes]
    return " and to ".join(ways) or "slide aslant"
