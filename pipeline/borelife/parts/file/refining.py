"""Where a solid is meshed more finely, and when its hot spots have settled."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from borelife.basics.cautions import Caution
from borelife.elasticity.field import Field
from borelife.hotspots.spot import HotSpot
from borelife_geometry.files import Refinement
from borelife_geometry.model import Ints

COULD_DECIDE = 0.65  # of the highest stress: size and gradient move a limit by about that much
_ROUGH = 0.03  # the noise round a peak, as a share of its stress
_ERROR_PER_NOISE = 2  # a peak that passes by its noise is then as close as one that passes by its change
_TOO_LOW = 1.5  # a rough peak comes out low, on average by so many times its noise
_AIM, _FINEST = 0.6, 0.16  # for the next mesh: a share of the doubt that is allowed; the least share of the size
_FALL = 3  # a noise that has fallen by less may have done so by chance
_TOP = 0.95  # of the highest stress; lower peaks may be three times as far off


@dataclass(frozen=True, eq=False)
class Settling:
    allowed: float  # a peak's doubt
    meshes: int = 1
    before: tuple[HotSpot, ...] = ()  # of the mesh before
    advice: str = "Try a finer mesh.accuracy."

    def unsettled(self, field: Field, spots: Mapping[str, HotSpot]) -> list[str]:
        """Of those that could decide the verdict: a lower peak may be the weaker."""
        return [
            name
            for name, share in _shares(spots).items()
            if share > COULD_DECIDE and self._doubt(field, spots[name]) > self._allowed(share)
        ]

    def finer(self, field: Field, spots: Mapping[str, HotSpot]) -> Iterator[Refinement]:
        """Enough to settle each on the next mesh, as a few more elements cost far less than one more mesh.

        The noise falls about as the size to the power of 1.5. Within its notch a peak is smooth, so the finest
        elements can grow quickly into those round them.
        """
        shares = _shares(spots)
        for name in self.unsettled(field, spots):
            spot, size = spots[name], _element_size(spots[name], field)
            assert spot.position is not None
            share, reach = (0.35, 0.9) if spot.noise > _ROUGH else (0.5, 1.2)
            yield Refinement(spot.position, share * size, reach * size)
            allowed = self._allowed(shares[name] * (1 + _TOO_LOW * spot.noise))  # it may yet turn out the highest
            if (excess := (_ERROR_PER_NOISE * spot.noise / (_AIM * allowed)) ** (1 / 1.5)) * share > 1.1:
                yield Refinement(spot.position, max(1 / excess, _FINEST) * size, reach / 2 * size, growth=0.8)

    def judged(self, field: Field, spots: Mapping[str, HotSpot]) -> tuple[Mapping[str, HotSpot], list[Caution]]:
        """With its doubt in the mesh error of each that the mesh before had too."""
        doubted = {
            name: replace(spot, mesh_error=max(spot.mesh_error or 0, doubt))
            for name, spot in spots.items()
            if spot.converges and (doubt := self._doubt(field, spot)) < math.inf
        }
        names, meshes = self.unsettled(field, spots), f"{self.meshes} mesh{'es' * (self.meshes > 1)}"
        text = f"The stress in {', '.join(names)} had not settled after {meshes}. {self.advice}"
        return {**spots, **doubted}, [Caution("mesh", text, zones=tuple(names))] * bool(names)

    def _allowed(self, share: float) -> float:
        return self.allowed * (1 if share > _TOP else 3)

    def _doubt(self, field: Field, spot: HotSpot) -> float:
        """Its change from the last mesh; infinite if that had none there. Less, where the noise shows it converging.

        An error that falls with the noise n is n / (n_before − n) of the change. At a singular peak n does not fall.
        """
        distances = [math.dist(other.position or (), spot.position or ()) for other in self.before]
        if min(distances, default=math.inf) >= 6 * _element_size(spot, field):
            return math.inf
        before = self.before[np.argmin(distances)]
        change = abs(_stress(before) / _stress(spot) - 1)
        if before.noise <= _FALL * spot.noise:
            return change
        return min(change, spot.noise * max(change / (before.noise - spot.noise), _ERROR_PER_NOISE))


def _stress(spot: HotSpot) -> float:
    """σ₁, which is the same by every criterion; σ_e where the spot is mainly squeezed."""
    return spot.stress_per_load if spot.stress_per_load > spot.height / 2 else spot.height


def finite_by_material(spots: Mapping[str, HotSpot]) -> Iterable[dict[str, float]]:
    found: dict[object, dict[str, float]] = defaultdict(dict)
    for name, spot in spots.items():
        if spot.converges:
            found[spot.insert, spot.is_reverse][name] = spot.height
    return found.values()


def _shares(spots: Mapping[str, HotSpot]) -> dict[str, float]:
    """Each finite one's height over the highest of its material."""
    return {name: stress / max(kin.values()) for kin in finite_by_material(spots) for name, stress in kin.items()}


def _element_size(spot: HotSpot, field: Field) -> float:
    corners = field.model.mesh.points[_faces_round(spot, field)[:, :3]]
    return float(np.median(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1)))


def _faces_round(spot: HotSpot, field: Field) -> Ints:
    faces, cells = np.concatenate(list(field.model.surfaces.values())), field.model.mesh.cells
    near = field.model.mesh.face_nodes(faces[np.isin(faces // 4, np.flatnonzero(cells == spot.node) // 10)])
    return near[(near == spot.node).any(axis=1)]
