"""Where a solid is meshed more finely, and when its hot spots have settled."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from borelife.basics.cautions import Caution
from borelife.elasticity.field import Field
from borelife.hotspots.spot import HotSpot
from borelife.mesh.skin import skin_of
from borelife_geometry.files import Refinement
from borelife_geometry.model import Ints

COULD_DECIDE = 0.65  # of the highest stress: size and gradient move a limit by about that much
_ROUGH = 0.03  # the noise round a peak, as a share of its stress
_ERROR_PER_NOISE = 2  # a peak that passes by its noise is then as close as one that passes by its change
_TOO_LOW = 1.5  # a rough peak comes out low, on average by so many times its noise
_AIM, _FINEST = 0.6, 0.16  # for the next mesh: a share of the doubt that is allowed; the least share of the size
_FALL = 3  # a noise that has fallen by less may have done so by chance
_KINK = math.cos(math.radians(1))
_STRAY = 3  # elements
_TOP = 0.95  # of the highest stress; lower peaks may be three times as far off


class _Track(NamedTuple):
    """A peak on one mesh."""

    spot: HotSpot
    stray: float  # how far along its ridge the next mesh may find it


@dataclass(frozen=True, eq=False)
class Settling:
    allowed: float  # a peak's doubt
    meshes: int = 1
    before: tuple[_Track, ...] = ()  # of the mesh before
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

    def onward(self, field: Field, spots: Mapping[str, HotSpot], counts: bool) -> "Settling":
        """For the next mesh. A peak strays along a ridge by a few of the largest elements that it has had."""
        tracks = []
        for spot in (each for each in spots.values() if each.converges):
            earlier = self._earlier(field, spot)
            tracks.append(_Track(spot, max(_STRAY * _element_size(spot, field), earlier.stray if earlier else 0)))
        return Settling(self.allowed, self.meshes + counts, tuple(tracks))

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

        An error that falls with the noise n is n / (n_before − n) of the change. That does not hold at a hollow kink,
        however blunt: its stress has no finite value, and hardly any noise.
        """
        if (earlier := self._earlier(field, spot)) is None:
            return math.inf
        change, fall = _change(earlier.spot, spot), earlier.spot.noise - spot.noise
        is_kinked = len(skin_of(field.model.mesh, _faces_round(spot, field), _KINK).inner_corners) > 0
        if is_kinked or earlier.spot.noise <= _FALL * spot.noise:
            return change
        return min(change, spot.noise * max(change / fall, _ERROR_PER_NOISE))

    def _earlier(self, field: Field, spot: HotSpot) -> _Track | None:
        """The same peak on the mesh before. One that has strayed far must be as high, for all that the noise tells."""
        distances = [math.dist(track.spot.position or (), spot.position or ()) for track in self.before]
        if not distances:
            return None
        track = self.before[np.argmin(distances)]
        is_as_high = _change(track.spot, spot) < 2 * _ERROR_PER_NOISE * max(track.spot.noise, spot.noise)
        return track if min(distances) < max(is_as_high * track.stray, 6 * _element_size(spot, field)) else None


def _change(before: HotSpot, spot: HotSpot) -> float:
    return abs(_stress(before) / _stress(spot) - 1)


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
    corners = field.model.mesh.points[field.model.mesh.face_nodes(_faces_round(spot, field))[:, :3]]
    return float(np.median(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1)))


def _faces_round(spot: HotSpot, field: Field) -> Ints:
    faces, cells = np.concatenate(list(field.model.surfaces.values())), field.model.mesh.cells
    near = faces[np.isin(faces // 4, np.flatnonzero(cells == spot.node) // 10)]
    return near[(field.model.mesh.face_nodes(near) == spot.node).any(axis=1)]
