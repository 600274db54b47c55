"""The hot spot of a part whose stress the user gives."""

from borelife.case.known_stress import KnownStress
from borelife.fatigue.limit import similarity_criterion
from borelife.hotspots.spot import HotSpot, Notch


def given_spot(part: KnownStress) -> HotSpot:
    theta = part.theta
    if part.equivalent_length and part.gradient:
        theta = similarity_criterion(part.equivalent_length, part.gradient)
    notch = Notch(part.kt, theta, part.gradient, part.equivalent_length) if part.kt and theta else None
    return HotSpot(part.stress_per_load, mesh_error=part.mesh_error, surroundings=notch)
