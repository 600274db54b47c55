"""Where a solid is meshed more finely, and when its hot spots have settled."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from borelife.basics.cautions import Caution
from borelife.elasticity.field import Field
from borelife.hotspots.mesh_error import local_noise
from borelife.hotspots.spot import HotSpot
from borelife.mesh.skin import skin_of
from borelife_geometry.files import Refinement
from borelife_geometry.model import Ints, Mesh

COULD_DECIDE = 0.65  # of the highest stress: size and gradient move a limit by about that much
_ROUGH = 0.03  # the noise round a peak, as a share of its stress
_ERROR_PER_NOISE = 2  # a peak that passes by its noise is then as close as one that passes by its change
_TOO_LOW = 1.5  # a rough peak comes out low, on average by so many times its noise
_AIM, _FINEST = 0.6, 0.16  # for the next mesh: a share of the doubt that is allowed; the least share of the size
_FALL = 3  # a noise that has fallen by less may have done so by chance
_KINK = math.cos(math.radians(1))
_STRAY = 3  # elements
_TOP = 0.95  # of the highest stress; lower peaks may be three times as far off


class _Peak(NamedTuple):
    """A finite hot spot on one mesh."""

    spot: HotSpot
    share: float  # of the highest in its material
    size: float  # of the elements round it
    noise: float  # of their own stress, as a share of the peak's
    stray: float  # how far along its ridge the next mesh may find it
    doubt: float = math.inf  # infinite if the mesh before had none there


@dataclass(frozen=True, eq=False)
class Settling:
    allowed: float  # a peak's doubt
    meshes: int = 1
    before: tuple[_Peak, ...] = ()  # of the mesh before
    advice: str = "Try a finer mesh.accuracy."

    def peaks(self, field: Field, spots: Mapping[str, HotSpot]) -> dict[str, _Peak]:
        faces = np.concatenate(list(field.model.surfaces.values()))
        nodes = field.model.mesh.face_nodes(faces)
        return {
            name: self._peak(field, spots[name], share, faces[(nodes == spots[name].node).any(axis=1)])
            for name, share in _shares(spots).items()
        }

    def unsettled(self, peaks: Mapping[str, _Peak]) -> list[str]:
        """Of those that could decide the verdict: a lower peak may be the weaker."""
        return [
            name for name, peak in peaks.items() if peak.share > COULD_DECIDE and peak.doubt > self._allowed(peak.share)
        ]

    def finer(self, peaks: Mapping[str, _Peak]) -> Iterator[Refinement]:
        """Enough to settle each on the next mesh, as a few more elements cost far less than one more mesh.

        The noise falls about as the size to the power of 1.5. Within its notch a peak is smooth, so the finest
        elements can grow quickly into those round them.
        """
        for peak in (peaks[name] for name in self.unsettled(peaks)):
            place, size, noise = peak.spot.position, peak.size, peak.noise
            assert place is not None
            share, reach = (0.35, 0.9) if noise > _ROUGH else (0.5, 1.2)
            yield Refinement(place, share * size, reach * size)
            allowed = self._allowed(peak.share * (1 + _TOO_LOW * noise))  # it may yet turn out the highest
            if (excess := (_ERROR_PER_NOISE * noise / (_AIM * allowed)) ** (1 / 1.5)) * share > 1.1:
                yield Refinement(place, max(1 / excess, _FINEST) * size, reach / 2 * size, growth=0.8)

    def onward(self, peaks: Mapping[str, _Peak], counts: bool) -> "Settling":
        """For the next mesh."""
        return Settling(self.allowed, self.meshes + counts, tuple(peaks.values()))

    def judged(self, field: Field, spots: Mapping[str, HotSpot]) -> tuple[Mapping[str, HotSpot], list[Caution]]:
        """With its doubt in the mesh error of each that the mesh before had too."""
        peaks = self.peaks(field, spots)
        doubted = {
            name: replace(peak.spot, mesh_error=max(peak.spot.mesh_error or 0, peak.doubt))
            for name, peak in peaks.items()
            if peak.doubt < math.inf
        }
        names, meshes = self.unsettled(peaks), f"{self.meshes} mesh{'es' * (self.meshes > 1)}"
        text = f"The stress in {', '.join(names)} had not settled after {meshes}. {self.advice}"
        return {**spots, **doubted}, [Caution("mesh", text, zones=tuple(names))] * bool(names)

    def _allowed(self, share: float) -> float:
        return self.allowed * (1 if share > _TOP else 3)

    def _peak(self, field: Field, spot: HotSpot, share: float, faces: Ints) -> _Peak:
        """From the faces round it. It strays along a ridge by a few of the largest elements that it has had."""
        mesh = field.model.mesh
        nodes = mesh.face_nodes(faces)
        corners = mesh.points[nodes[:, :3]]
        size = float(np.median(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1)))
        noise = local_noise(field.noise_mix @ field.noise[0][:, np.unique(nodes)])
        peak = _Peak(spot, share, size, noise / max(spot.stress_per_load, spot.height), _STRAY * size)
        if (earlier := self._earlier(peak)) is None:
            return peak
        return peak._replace(stray=max(peak.stray, earlier.stray), doubt=_doubt(earlier, peak, mesh, faces))

    def _earlier(self, peak: _Peak) -> _Peak | None:
        """The same on the mesh before. One that has strayed far must be as high, for all that the noise tells."""
        distances = [math.dist(each.spot.position or (), peak.spot.position or ()) for each in self.before]
        if not distances:
            return None
        nearest = self.before[np.argmin(distances)]
        is_as_high = _change(nearest, peak) < 2 * _ERROR_PER_NOISE * max(nearest.noise, peak.noise)
        return nearest if min(distances) < max(is_as_high * nearest.stray, 6 * peak.size) else None


def _doubt(earlier: _Peak, peak: _Peak, mesh: Mesh, faces: Ints) -> float:
    """Its change from the last mesh; less, where the noise shows it converging.

    An error that falls with the noise n is n / (n_before − n) of the change. That does not hold at a hollow kink,
    however blunt: its stress has no finite value, and hardly any noise.
    """
    change = _change(earlier, peak)
    if earlier.noise <= _FALL * peak.noise or len(skin_of(mesh, faces, _KINK).inner_corners):
        return change
    return min(change, peak.noise * max(change / (earlier.noise - peak.noise), _ERROR_PER_NOISE))


def _change(earlier: _Peak, peak: _Peak) -> float:
    return abs(_stress(earlier.spot) / _stress(peak.spot) - 1)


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
