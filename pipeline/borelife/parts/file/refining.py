"""Where a solid is meshed more finely, and when its hot spots have settled."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from borelife.basics.cautions import Caution
from borelife.elasticity.field import Field
from borelife.hotspots.spot import HotSpot
from borelife_geometry.files import Refinement
from borelife_geometry.model import Ints

COULD_DECIDE = 0.65  # of the highest stress: size and gradient move a limit by about that much
_ROUGH = 0.03  # the noise round a peak, as a share of its stress


@dataclass(frozen=True, eq=False)
class Settling:
    allowed: float  # the change from one mesh to the next
    meshes: int = 1
    before: tuple[HotSpot, ...] = ()  # of the mesh before
    advice: str = "Try a finer mesh.accuracy."

    def unsettled(self, field: Field, spots: Mapping[str, HotSpot]) -> list[str]:
        """Of those that could decide the verdict: a lower peak may be the weaker."""
        shares = {name: stress / max(kin.values()) for kin in finite_by_material(spots) for name, stress in kin.items()}
        allowed = {
            name: self.allowed * (1 if share > 0.95 else 3) for name, share in shares.items() if share > COULD_DECIDE
        }
        return [name for name, most in allowed.items() if self._change(field, spots[name]) > most]

    def judged(self, field: Field, spots: Mapping[str, HotSpot]) -> tuple[Mapping[str, HotSpot], list[Caution]]:
        """With each one's last change in its mesh error."""
        changes = {
            name: change
            for name, spot in spots.items()
            if spot.converges and (change := self._change(field, spot)) < math.inf
        }
        doubted = {
            name: replace(spots[name], mesh_error=max(spots[name].mesh_error or 0, changes[name])) for name in changes
        }
        names, meshes = self.unsettled(field, spots), f"{self.meshes} mesh{'es' * (self.meshes > 1)}"
        text = f"The stress in {', '.join(names)} had not settled after {meshes}. {self.advice}"
        return {**spots, **doubted}, [Caution("mesh", text, zones=tuple(names))] * bool(names)

    def _change(self, field: Field, spot: HotSpot) -> float:
        """From the last mesh's hot spot at the same place; infinite if there was none."""
        distances = [math.dist(other.position or (), spot.position or ()) for other in self.before]
        if min(distances, default=math.inf) >= 6 * _element_size(spot, field):
            return math.inf
        return abs(_stress(self.before[np.argmin(distances)]) / _stress(spot) - 1)


def _stress(spot: HotSpot) -> float:
    """σ₁, which is the same by every criterion; σ_e where the spot is mainly squeezed."""
    return spot.stress_per_load if spot.stress_per_load > spot.height / 2 else spot.height


def finite_by_material(spots: Mapping[str, HotSpot]) -> Iterable[dict[str, float]]:
    found: dict[object, dict[str, float]] = defaultdict(dict)
    for name, spot in spots.items():
        if spot.converges:
            found[spot.insert, spot.is_reverse][name] = spot.height
    return found.values()


def finer(spot: HotSpot, field: Field) -> Refinement:
    """Halving would leave a rough peak rough, and cost one more mesh."""
    assert spot.position is not None
    size, nodes = _element_size(spot, field), np.unique(_faces_round(spot, field))
    is_rough = np.square(field.noise[0][:, nodes]).sum() > _ROUGH**2 * np.square(field.stress[0][:, nodes]).sum()
    share, reach = (0.35, 0.9) if is_rough else (0.5, 1.2)
    return Refinement(spot.position, share * size, reach * size)


def _element_size(spot: HotSpot, field: Field) -> float:
    corners = field.model.mesh.points[_faces_round(spot, field)[:, :3]]
    return float(np.median(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1)))


def _faces_round(spot: HotSpot, field: Field) -> Ints:
    faces, cells = np.concatenate(list(field.model.surfaces.values())), field.model.mesh.cells
    near = field.model.mesh.face_nodes(faces[np.isin(faces // 4, np.flatnonzero(cells == spot.node) // 10)])
    return near[(near == spot.node).any(axis=1)]
