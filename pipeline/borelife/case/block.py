"""The cylinder block of an axial-piston machine."""

import math
from dataclasses import dataclass, replace
from typing import Annotated, Self

from borelife.case.keys import Choice, ListOf, Number, Whole
from borelife.case.load import Load
from borelife.case.part import Part
from borelife.case.table import refuse
from borelife.case.units import LENGTH, VOLUME

# Of block 210.25. A default is reported as assumed.
_DEFAULTS = {
    "length": 90,
    "bore_depth": 70,
    "centre_diameter": 25,
    "port_diameter": 14,
    "bottom_radius": 2,
    "stroke": 31.1,
    "dead_length": 10,
    "roughness_rz": 1.6,
}
# In bore diameters. Beyond these limits the mesh grows without bound, and no real block lies there.
_FINEST_DETAIL, _SMALLEST_HOLE, _LARGEST_SIZE = 0.004, 0.04, 40

_Size = Annotated[float | None, Number(LENGTH, above=0)]
_SizeOrZero = Annotated[float | None, Number(LENGTH, least=0)]


@dataclass(frozen=True, kw_only=True)
class Block(Part):
    """Lengths in mm and the displacement in cm³. Give `bore_diameter` or `displacement`, and `pitch_radius` or
    `outer_wall`."""

    kind = "block"
    _nominal_zone = "partition"
    _either = (("bore_diameter", "displacement"), ("pitch_radius", "outer_wall"))

    cylinders: Annotated[int, Whole(3, 21)]
    pitch_radius: _Size = None
    bore_diameter: _Size = None
    outer_diameter: Annotated[float, Number(LENGTH, above=0)]
    displacement: Annotated[float | None, Number(VOLUME, above=0)] = None
    outer_wall: _Size = None
    length: _Size = None
    bore_depth: _Size = None
    centre_diameter: _SizeOrZero = None
    port_diameter: _Size = None
    bottom_radius: _SizeOrZero = None
    stroke: _Size = None
    dead_length: _SizeOrZero = None
    assumed: Annotated[
        tuple[str, ...], ListOf(Choice((*_DEFAULTS, "pitch_radius", "bore_diameter", "outer_diameter")))
    ] = ()

    def _sizes(self) -> dict[str, float]:
        """Every dimension, whichever way it was stated."""
        sizes = {key: value if (value := getattr(self, key)) is not None else _DEFAULTS[key] for key in _DEFAULTS}
        swept = self.cylinders * sizes["stroke"] * math.pi / 4000  # cm³ for each mm² of the diameter squared
        bore = self.bore_diameter or math.sqrt((self.displacement or 0) / swept)
        pitch = self.pitch_radius or (self.outer_diameter - bore) / 2 - (self.outer_wall or 0)
        return sizes | {
            "bore_diameter": bore,
            "pitch_radius": pitch,
            "displacement": swept * bore**2,
            "partition": 2 * pitch * math.sin(math.pi / self.cylinders) - bore,
            "outer_wall": (self.outer_diameter - bore) / 2 - pitch,
            "inner_wall": pitch - (bore + sizes["centre_diameter"]) / 2,
        }

    def _filled(self) -> Self:
        sizes = self._sizes()
        stated = {key: sizes[key] for key in (*_DEFAULTS, "bore_diameter", "pitch_radius")}
        defaulted = [key for key in _DEFAULTS if getattr(self, key) is None and key not in self.assumed]
        return replace(self, **stated, displacement=None, outer_wall=None, assumed=(*self.assumed, *defaulted))  # type: ignore[arg-type]

    def _dimensions(self) -> dict[str, float]:
        sizes = self._sizes()
        return {key: sizes[key] for key in ("partition", "outer_wall", "inner_wall", "displacement")}

    def _caveats(self) -> list[str]:
        assumed = [f"Assumed dimensions: {', '.join(self.assumed)}. They move the stress; use the drawing's."]
        return [
            "This method errs on the unsafe side in the one full-scale test known: block 210.25 endured 18.2 MPa, and "
            "is computed to endure nearly a quarter more. The band does not cover this.",
            *(assumed if self.assumed else []),
        ]

    def _check(self) -> None:
        for one, other in self._either:
            if getattr(self, one) is None and getattr(self, other) is None:
                refuse(f"part.{one}", f"is missing. Give it, or part.{other}.")
        sizes = self._sizes()
        if not 1 <= sizes["bore_diameter"] <= 2000:
            refuse(
                "part.bore_diameter", f"is {sizes['bore_diameter']:g} mm, outside 1 to 2000 mm. A bare number is in mm."
            )
        self._check_walls(sizes)
        self._check_bore(sizes)

    def _check_walls(self, sizes: dict[str, float]) -> None:
        bore, pitch, centre = sizes["bore_diameter"], sizes["pitch_radius"], sizes["centre_diameter"]
        least = _FINEST_DETAIL * bore

        def thin(wall: str) -> str:
            return f"the {wall.replace('_', ' ')} would be {sizes[wall]:.3g} mm thick, and must be at least {least:.3g}"

        if sizes["partition"] < least:
            needed = (bore + least) / (2 * math.sin(math.pi / self.cylinders))
            refuse(
                "part.pitch_radius" if self.outer_wall is None else "part.outer_wall",
                f"the bores touch each other: {thin('partition')}. "
                f"Raise pitch_radius above {needed:.4g} mm, or lower bore_diameter or cylinders.",
            )
        if sizes["outer_wall"] < least:
            refuse(
                "part.outer_diameter",
                f"the bores touch the outside: {thin('outer_wall')}. "
                f"Raise outer_diameter above {2 * (pitch + least) + bore:.4g} mm, or lower pitch_radius.",
            )
        if sizes["inner_wall"] < least:
            self._refuse(
                "centre_diameter",
                f"the bores touch the central hole: {thin('inner_wall')}. "
                f"Lower centre_diameter below {2 * (pitch - least) - bore:.4g} mm, or raise pitch_radius.",
            )
        if 0 < centre < _SMALLEST_HOLE * bore:
            self._refuse("centre_diameter", f"is too small to mesh. Use {_SMALLEST_HOLE * bore:.3g} mm or more, or 0.")
        for key, size in ("outer_diameter", self.outer_diameter), ("length", sizes["length"]):
            if size > _LARGEST_SIZE * bore:
                self._refuse(
                    key, f"is over the limit of {_LARGEST_SIZE} bore diameters. Check its unit and the bore's."
                )

    def _check_bore(self, sizes: dict[str, float]) -> None:
        bore, port, fillet, depth = (
            sizes[k] for k in ("bore_diameter", "port_diameter", "bottom_radius", "bore_depth")
        )
        least, wetted = _FINEST_DETAIL * bore, sizes["dead_length"] + sizes["stroke"]
        if depth > sizes["length"] - least:
            self._refuse(
                "bore_depth", f"leaves no floor in a block {sizes['length']:g} mm long. Lower it, or raise length."
            )
        if not _SMALLEST_HOLE * bore <= port <= bore - 2 * least:
            self._refuse(
                "port_diameter",
                f"does not suit a bore of {bore:.4g} mm. "
                f"Choose from {_SMALLEST_HOLE * bore:.3g} to {bore - 2 * least:.4g} mm.",
            )
        room = min((bore - port) / 2, depth - least)
        if fillet > room * (1 + 1e-9):
            self._refuse(
                "bottom_radius", f"is too large for the bore. Lower it to {room:.4g} mm, or lower port_diameter."
            )
        if 0 < fillet < least:
            self._refuse("bottom_radius", f"is too small to mesh. Use {least:.3g} mm or more, or 0 for a sharp corner.")
        if wetted > depth * (1 + 1e-9):
            self._refuse(
                "stroke",
                f"with dead_length it wets {wetted:g} mm of a bore {depth:g} mm deep. "
                "Raise bore_depth, or lower these.",
            )

    def _check_load(self, load: Load) -> None:
        if load.pressure is None:
            refuse("load.force", "a block is driven by pressure. Give load.pressure instead.")
        if load.lengths is None:
            return
        if len(load.lengths) != self.cylinders:
            refuse(
                "load.lengths", f"has {len(load.lengths)} entries for {self.cylinders} bores. Give one each, 0 if dry."
            )
        depth = self._sizes()["bore_depth"]
        if not 0 < max(load.lengths) <= depth:
            refuse("load.lengths", f"the longest must be above 0 and within part.bore_depth, {depth:g} mm.")

    def _refuse(self, key: str, complaint: str) -> None:
        default = f" It is not given, so it was taken as {_DEFAULTS[key]:g}." if getattr(self, key) is None else ""
        refuse(f"part.{key}", complaint + default)
