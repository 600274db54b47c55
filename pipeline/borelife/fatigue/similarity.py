"""`fatigue.method = "similarity"`: limit, curve and life of each hot spot (Khomiak et al. 2020 and 2021)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from borelife.case.case import Case
from borelife.case.known_stress import KnownStress
from borelife.case.table import refuse
from borelife.fatigue import limit
from borelife.fatigue.curve import FEWEST_CYCLES, Line, part_curve
from borelife.fatigue.damage import branches, life
from borelife.fatigue.notch import measure_notch
from borelife.fatigue.soderberg import Soderberg
from borelife.fatigue.spectrum import Spectrum
from borelife.fatigue.verdict import Assessment, Verdict
from borelife.hotspots.spot import HotSpot, Notch, Section

_PURPOSE = "the similarity method"
_PROPERTIES = ("ultimate_strength", "yield_strength", "fatigue_limit", "sensitivity")
_CURVE_PROPERTIES = ("slope", "knee_cycles")
_LARGEST_MARGIN = 1.6


@dataclass(frozen=True)
class Similarity:
    case: Case
    spectrum: Spectrum

    def __post_init__(self) -> None:
        for key in self._properties:
            self._property(key)
        part = self.case.part
        needed = ["roughness_rz"]
        if isinstance(part, KnownStress):
            needed += ["kt"] if part.equivalent_length else ["kt", "theta"]
        for key in needed:
            if getattr(part, key) is None:
                refuse(f"part.{key}", f"is missing, and {_PURPOSE} needs it. Add it.")

    def assess(self, spots: Mapping[str, HotSpot]) -> Assessment:
        """The publications hold the elastic peak against a nominal limit, which leaves a margin of K_t. Under
        `compare = "published"` every zone is given that one margin, so that a sharp fillet is not charged its own."""
        notches = {name: self._notch(spot) for name, spot in spots.items()}
        nominal = self.case.part._nominal_zone if self.case.fatigue.compare == "published" else None
        margin = notches[nominal].kt if nominal in notches else 1
        verdicts = {name: self._verdict(spot, notches[name], margin) for name, spot in spots.items()}
        optional = ("weibull_exponent", "scatter")
        return Assessment(verdicts, tuple(self._warnings(spots, verdicts, margin)), self._properties + optional)

    @property
    def cycle(self) -> Soderberg:
        return Soderberg(self.case.load.ratio, self._property("yield_strength"))

    @property
    def threshold(self) -> float:
        """u = σ₋₁ / 2, below which a stress does no damage."""
        return self._property("fatigue_limit") / 2

    @property
    def surface_factor(self) -> float:
        return limit.surface_factor(self.case.part.roughness_rz or 0, self._property("ultimate_strength"))

    @property
    def anisotropy_factor(self) -> float:
        return self.case.fatigue.anisotropy or limit.anisotropy_factor(self._property("ultimate_strength"))

    def local_limit(self, notch: Notch) -> float:
        """K_t σ₋₁D: the peak that goes with the nominal limit."""
        factors = self.surface_factor, self.anisotropy_factor, self.case.fatigue.hardening
        fatigue_limit, sensitivity = self._property("fatigue_limit"), self._property("sensitivity")
        return notch.kt * limit.reversed_limit(fatigue_limit, notch.kt, notch.theta, sensitivity, *factors)

    def _notch(self, spot: HotSpot) -> Notch:
        """The measures depend on the load, so take them where the theory defines them: where the peak equals the
        local limit that they give."""
        section = spot.surroundings
        if not isinstance(section, Section):
            assert section is not None
            return section
        exponent = self.case.material.weibull_exponent or limit.weibull_exponent(self._property("sensitivity"))

        def at(amplitude: float) -> Notch:
            load = float(self.cycle.maximum(amplitude)) / spot.stress_per_load
            return measure_notch(section, load, self.cycle, self.threshold, exponent)

        def shortfall(amplitude: float) -> float:
            return self.local_limit(at(amplitude)) - amplitude

        if (reference := self._reference_amplitude(spot)) is not None:
            return at(reference)
        low = high = 1.01 * self.threshold
        while shortfall(high) > 0:
            low, high = high, 2 * high
        if low == high:  # the limit lies below the threshold, where the measures do not exist
            return at(low)
        from scipy.optimize import brentq

        return at(brentq(shortfall, low, high, rtol=1e-10))

    def _reference_amplitude(self, spot: HotSpot) -> float | None:
        """σ_e at `fatigue.reference_load`, if that is given and the measures exist there."""
        stress = (self.case.fatigue.reference_load or 0) * spot.stress_per_load
        amplitude = float(self.cycle.reversed_amplitude(stress)) if self.cycle.holds_at(stress) else 0
        return amplitude if amplitude > 1.01 * self.threshold else None

    def _verdict(self, spot: HotSpot, notch: Notch, margin: float) -> Verdict:
        local = self.local_limit(notch)
        median, stress = local / margin, spot.stress_per_load * self.case.load._peak
        scatter = limit.MATERIAL_SCATTER if self.case.material.scatter is None else self.case.material.scatter
        low, high = limit.band(self.case.fatigue.survival, limit.variation(spot.mesh_error or 0, scatter))
        endurance = self._endurance(median)
        return Verdict(
            notch=notch,
            reversed_limit=median,
            endurance_limit=endurance,
            local_endurance_limit=self._endurance(local),
            band=(low * endurance, high * endurance),
            curve=self._curve(median, median),
            cycles=self._life(stress, median, median),
            cycles_at_survival=self._life(stress, low * median, median),
        )

    def _endurance(self, reversed_limit: float) -> float:
        return min(float(self.cycle.maximum(reversed_limit)), self._property("ultimate_strength"))

    def _curve(self, reversed_limit: float, median: float) -> Line:
        """A curve that the case gives belongs to the median limit, and moves in proportion to the limit."""
        if (given := self.case.fatigue.curve) is not None:
            return Line(given.slope, given.intercept).scaled(self._endurance(reversed_limit) / self._endurance(median))
        fatigue_limit, slope, knee = map(self._property, ("fatigue_limit", *_CURVE_PROPERTIES))
        return part_curve(fatigue_limit, slope, knee, reversed_limit, self.cycle)

    def _life(self, stress: float, reversed_limit: float, median: float) -> float:
        settings, endurance = self.case.fatigue, self._endurance(reversed_limit)
        cutoff = min(self.threshold, endurance) if settings.cutoff is None else settings.cutoff
        return life(
            self.spectrum, stress, branches(settings.miner, self._curve(reversed_limit, median), endurance, cutoff)
        )

    def _warnings(self, spots: Mapping[str, HotSpot], verdicts: Mapping[str, Verdict], margin: float) -> Iterator[str]:
        if margin > _LARGEST_MARGIN:
            yield (
                f"The published comparison leaves a margin of K_t = {margin:.2f} on every zone, and was tested "
                'only near 1.3. See local_endurance_load, or set fatigue.compare = "local".'
            )
        if self.case.fatigue.reference_load is not None:
            sampled = [name for name, spot in spots.items() if isinstance(spot.surroundings, Section)]
            if unfit := [name for name in sampled if self._reference_amplitude(spots[name]) is None]:
                yield (
                    f"At fatigue.reference_load, K_t and L_e do not exist for {', '.join(unfit)}: the stress is "
                    "too low or too high. They were taken at the zone's own limit."
                )
        beyond = [
            name
            for name, verdict in verdicts.items()
            if verdict.curve
            and spots[name].stress_per_load * self.case.load._peak > verdict.curve.stress(FEWEST_CYCLES)
        ]
        if beyond:
            yield (
                f"The stress in {', '.join(beyond)} lies outside the S-N curve's range, which starts at 100,000 "
                "cycles. The life is extrapolated and may be far too long."
            )

    @property
    def _properties(self) -> tuple[str, ...]:
        return _PROPERTIES if self.case.fatigue.curve else _PROPERTIES + _CURVE_PROPERTIES

    def _property(self, key: str) -> float:
        return self.case.material._need(key, _PURPOSE)
