"""Stress at the nodes from their displacements.

A quadratic cell's own stress is worst at the surface, where fatigue starts. There the stress follows instead from the
strain within the surface and the traction on it, which is known exactly; it is taken at the faces' Gauss points and
carried to the nodes by patch fits. Inside, the cells that meet at a node are averaged: a patch of cells is as large as
a thin wall, and a fit over it flattens the gradient. The traction on a bond is not known, and is taken from that mean.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from borelife.cycle.tensors import IDENTITY, as_matrices, dyad
from borelife.elasticity.gradients import MeanGradient, mean_gradient
from borelife.elasticity.loads import traction_of
from borelife.elasticity.patches import PatchFit, averaging, patch_fit
from borelife.elasticity.stiffness import Elastic
from borelife.elasticity.volume_loads import held_stress
from borelife.mesh.numbers import distinct
from borelife.mesh.shapes import (
    FACE_POINTS,
    TRIANGLE,
    shape_functions,
    unit,
)
from borelife.mesh.skin import Skin, skin_of
from borelife.mesh.symmetry import frames, sector_of
from borelife_geometry.model import Floats, Force, Ints, Model

_AT_A_SEAM = 0.02  # the stress at a bond's free edge has no finite value, and grows by this much on each finer mesh
_FACE_VALUES, _FACE_DERIVATIVES = shape_functions(TRIANGLE, FACE_POINTS)


@dataclass(frozen=True, eq=False)
class Recovery:
    """Linear maps, built once for a mesh. A slot is a node of one smooth sheet, so a node on a sharp edge has two."""

    model: Model
    materials: Sequence[Elastic]
    bodies: Ints  # [node]
    skin: Skin
    slots: Ints  # [face, 6]
    slot_nodes: Ints
    slot_normals: Floats
    seams: Ints  # the nodes where two materials meet at the surface, in a model with `bonds`
    bonded: Ints  # the slots that lie on a bond
    inner: Ints  # the nodes that have no slot, and then those of these slots
    gradient: sparse.csr_array | MeanGradient  # [inner node · xyz, node]: the mean over the cells at a node
    face_strain: Floats  # [face, point · 3, node · 3]: from the displacements, within the surface
    face_law: Floats  # [face, point, 6, 3]: from that strain to the stress, without the traction's share
    face_fit: PatchFit
    from_faces: sparse.csr_array  # [node, face · 6]: the mean over the faces at a node
    from_slots: sparse.csr_array  # [node, slot], likewise

    def stress(self, displacements: Floats, copy: int) -> tuple[Floats, Floats, Floats]:
        """For displacements [instant, node, xyz] of one copy: the stress [instant, node, 6]; the noise [instant, node],
        which is the root mean square of what the fit leaves over on the faces round a node; and the oil's pressure."""
        instants, nodes, _ = displacements.shape
        columns = np.ascontiguousarray(displacements.transpose(1, 2, 0))
        strains = self.face_strain @ columns.take(self.skin.nodes, axis=0).reshape(-1, 18, instants)
        on_faces = (self.face_law @ strains.reshape(-1, 3, 3, instants)).reshape(-1, 3, 6 * instants)
        fitted = self.face_fit @ on_faces.reshape(-1, 6 * instants)
        on_faces -= _FACE_VALUES @ fitted.take(self.slots, axis=0)
        squares = np.full(18, 1 / 3) @ np.square(on_faces, out=on_faces).reshape(-1, 18, instants)
        noise = np.sqrt(self.from_faces @ np.repeat(squares, 6, axis=0))

        gradients = (self.gradient @ columns.reshape(nodes, -1)).reshape(-1, 9, instants)
        laws = np.array([_hooke(material) for material in self.materials])
        laws = laws[self.bodies[self.inner]] if self.model.inserts else laws[0]
        inside, on_bonds = np.split(laws @ gradients, [len(self.inner) - len(self.bonded)])
        held = held_stress(self.model, self.materials)

        oil = self._pressure(copy)
        loaded = self._under_pressure[:, :, None] * (oil + self._contact(copy))[:, None, :]
        for force in self.model.forces:
            loaded[:, :, force.solve] += self._under(self._traction(force, copy))
        if shaft := self.model.shaft:
            slots, frame = self._slots_of(shaft.surface), frames(self.model.sectors)[copy]
            tractions = shaft.traction(self.model.mesh.points[self.slot_nodes[slots]] @ frame.T) @ frame
            loaded[slots] += self._under(tractions, slots).transpose(1, 2, 0)
        if self.model.swelling:
            loaded[:, :, -1] -= self._under(np.vecdot(as_matrices(held[self.slot_nodes]), self.slot_normals[:, None]))
        tractions = np.vecdot(as_matrices(on_bonds.transpose(2, 0, 1)), self.slot_normals[self.bonded, None])
        loaded[self.bonded] = self._under(tractions, self.bonded).transpose(1, 2, 0)
        fitted += loaded.reshape(fitted.shape)
        stress = (self.from_slots @ fitted).reshape(nodes, 6, instants)
        stress[self.inner[: len(inside)]] = inside
        stress[:, :, -1] += held
        noise[self.seams] = np.hypot(noise[self.seams], _AT_A_SEAM * np.abs(stress[self.seams]).max(axis=1))
        return stress.transpose(2, 0, 1), noise.T, self._at_nodes(oil)

    def _at_nodes(self, oil: Floats) -> Floats:
        """[solve, node], from [slot, solve]. On the edge of a wetted face, oil can enter a crack."""
        pressure = np.zeros((oil.shape[1], len(self.model.mesh.points)))
        for own, at_slots in zip(pressure, oil.T, strict=True):
            np.maximum.at(own, self.slot_nodes, at_slots)
        return pressure

    @cached_property
    def _under_pressure(self) -> Floats:
        return self._under(-self.slot_normals)

    def _under(self, traction: Floats, slots: Ints | slice = slice(None)) -> Floats:
        """The stress [..., slot, 6] of a traction t at no strain within the surface, with t_n = t · n:

        σ = t ⊗ n + n ⊗ t − t_n n ⊗ n + ν / (1 − ν) t_n (I − n ⊗ n)
        """
        poisson = np.array([material.poisson for material in self.materials])[self.bodies[self.slot_nodes[slots]], None]
        normals = self.slot_normals[slots]
        across, normal = dyad(normals, normals), np.vecdot(traction, normals)[..., None]
        return 2 * dyad(traction, normals) + normal * (poisson / (1 - poisson) * (IDENTITY - across) - across)

    def _slots_of(self, surface: str) -> Ints:
        return distinct(self.slots[self.skin.rows(self.model.surfaces[surface])])

    def _traction(self, force: Force, copy: int) -> Floats:
        """[slot, xyz]."""
        values, frame, slots = (
            np.zeros_like(self.slot_normals),
            frames(self.model.sectors)[copy],
            self._slots_of(force.surface),
        )
        places = self.model.mesh.points[self.slot_nodes[slots]] @ frame.T
        values[slots] = traction_of(self.model, force).at(places) @ frame
        return values

    def _pressure(self, copy: int) -> Floats:
        """[slot, solve]. The step where the oil ends is spread over the pressure's `edge_width`."""
        values = np.zeros((len(self.slot_nodes), len(self.model.courses)))
        sector = sector_of(np.array(copy), self.model.sectors or 1)
        for pressure in self.model.pressures:
            slots, levels = self._slots_of(pressure.surface), pressure.levels[:, sector]
            z = (self.model.mesh.points[self.slot_nodes[slots]] @ pressure.up)[:, None]
            shares = _below(z, levels, pressure.edge_width)
            if pressure.ends is not None:
                falls = pressure.ends[:, sector] > levels + 1e-6
                ends = pressure.ends[falls, sector]
                shares[:, falls] = np.clip((ends - z) / (ends - levels[falls]), 0, 1)
            own = np.broadcast_to(pressure.size, pressure.levels.shape)[:, sector] * shares
            values[slots] = np.where(own != 0, own, values[slots])
        return values

    def _contact(self, copy: int) -> Floats:
        """The pistons' pressure [slot, solve], its step spread likewise."""
        values = np.zeros((len(self.slot_nodes), len(self.model.courses)))
        sector, frame = int(sector_of(np.array(copy), self.model.sectors or 1)), frames(self.model.sectors)[copy]
        for leaning in self.model.leanings:
            slots = self._slots_of(leaning.surface)
            places = self.model.mesh.points[self.slot_nodes[slots]] @ frame.T
            pressures = [leaning.pressure(places, solve, sector) for solve in range(values.shape[1])]
            values[slots] += np.transpose(pressures) * _below(
                -places[:, 2:], -leaning.low[:, sector], leaning.edge_width
            )
        return values


def _below(heights: Floats, levels: Floats, edge_width: float) -> Floats:
    """[height, level]: 1 below a level and 0 above it, with a ramp that keeps within the heights [height, 1]."""
    room = 2 * np.minimum(heights.max() - levels, levels - heights.min())
    return np.clip(0.5 + (levels + 1e-6 - heights) / np.maximum(np.minimum(room, edge_width), 1e-9), 0, 1)


def recovery_for(model: Model, materials: Sequence[Elastic]) -> Recovery:
    """Of a model whose bodies share no nodes."""
    mesh = model.mesh
    supported = {support.surface for support in model.supports}  # their traction is not known
    skin = skin_of(mesh, np.concatenate([faces for name, faces in model.surfaces.items() if name not in supported]))
    keys, slots = np.unique(skin.sheets[:, None].astype(int) * len(mesh.points) + skin.nodes, return_inverse=True)
    slots, slot_nodes = slots.reshape(-1, 6), keys % len(mesh.points)
    normals = unit(averaging(slots, len(keys)) @ skin.normals.reshape(-1, 3))
    bodies = np.zeros(len(mesh.points), dtype=int)
    bodies[mesh.cells] = model.bodies[:, None]
    axes, face_strain = _strain_within(mesh.points.take(skin.nodes, axis=0))
    laws = np.array([_plane_stress(material) for material in materials])[model.bodies[skin.faces // 4], None]
    bonded = np.unique([slot for bond in model.bonds for slot in slots[skin.rows(model.surfaces[bond])]]).astype(int)
    inner = np.r_[np.delete(np.arange(len(mesh.points)), slot_nodes), slot_nodes[bonded]]
    return Recovery(
        model,
        materials,
        bodies,
        skin,
        slots,
        slot_nodes,
        normals,
        seams=_seams(model),
        bonded=bonded,
        inner=inner,
        gradient=mean_gradient(mesh, inner, is_reused=(model.sectors or 1) > 1),
        face_strain=face_strain,
        face_law=_in_space(axes) @ laws,
        face_fit=patch_fit(mesh.points[slot_nodes], slots, FACE_POINTS, normals),
        from_faces=averaging(skin.nodes, len(mesh.points)),
        from_slots=averaging(slot_nodes, len(mesh.points)),
    )


def _seams(model: Model) -> Ints:
    if not model.bonds:
        return np.zeros(0, dtype=int)
    nodes = np.unique(
        model.mesh.face_nodes(np.concatenate([v for k, v in model.surfaces.items() if k not in model.bonds]))
    )
    _, places, counts = np.unique(model.mesh.points[nodes], axis=0, return_inverse=True, return_counts=True)
    return nodes[counts[places.ravel()] > 1]


def _strain_within(points: Floats) -> tuple[Floats, Floats]:
    """At the Gauss points of faces [face, 6, xyz]: two axes [face, point, axis, xyz] within the surface, and the map
    [face, point · 3, node · 3] from the nodes' moves to ε₁₁, ε₂₂ and 2 ε₁₂ along those."""
    one, other = np.moveaxis(_FACE_DERIVATIVES @ points[:, None], 2, 0)
    first = unit(one)
    length, lean = (np.einsum("fpi,fpi->fp", each, first)[..., None] for each in (one, other))
    second = unit(other - lean * first)
    along = _FACE_DERIVATIVES[:, 0] / length
    across = (_FACE_DERIVATIVES[:, 1] - lean * along) / np.einsum("fpi,fpi->fp", other, second)[..., None]
    slopes, axes = np.zeros((len(points), 3, 3, 6, 2)), np.stack([first, second], axis=2)
    slopes[:, :, 0, :, 0] = slopes[:, :, 2, :, 1] = along
    slopes[:, :, 1, :, 1] = slopes[:, :, 2, :, 0] = across
    return axes, (slopes.reshape(-1, 3, 18, 2) @ axes).reshape(-1, 9, 18)


def _plane_stress(material: Elastic) -> Floats:
    """σ₁₁, σ₂₂ and σ₁₂ from ε₁₁, ε₂₂ and 2 ε₁₂."""
    poisson = material.poisson
    shares = np.array([[1, poisson, 0], [poisson, 1, 0], [0, 0, (1 - poisson) / 2]])
    return material.youngs_modulus / (1 - poisson**2) * shares


def _in_space(axes: Floats) -> Floats:
    """[..., 6, 3]: a tensor from its components 11, 22 and 12 along two axes [..., axis, xyz]."""
    first, second = axes[..., 0, :], axes[..., 1, :]
    return np.stack([dyad(first, first), dyad(second, second), 2 * dyad(first, second)], axis=-1)


def _hooke(material: Elastic) -> Floats:
    """[6, 9]: σ = λ tr ε I + 2 μ ε from the displacement's gradient."""
    swelling, strain = np.outer(IDENTITY, np.eye(3)), dyad(np.eye(3)[:, None], np.eye(3)).reshape(9, 6).T
    return material.lame_lambda * swelling + 2 * material.shear_modulus * strain
