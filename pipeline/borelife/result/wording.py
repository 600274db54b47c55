"""A result in words, for the terminal and the report alike, with no more digits than its figures deserve."""

import math

from borelife.case.load import Load
from borelife.result.record import Result, ZoneResult


def figure(value: float, digits: int = 3) -> str:
    """Rounded to significant digits: 22.4, 16,000, 2.9e9."""
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if not -4 < int(exponent) < 6:
        return f"{mantissa}e{int(exponent)}"
    return f"{float(f'{mantissa}e{exponent}'):,.{max(0, digits - 1 - int(exponent))}f}"


def life_in_words(cycles: float, hours: float | None = None) -> str:
    """Two digits, since life goes with about the eighth power of the stress."""
    if cycles == math.inf:
        return "unlimited"
    return f"{figure(cycles, 2)} cycles" + (f", {figure(hours, 2)} hours" if hours else "")


def duty_in_words(load: Load) -> str:
    spectrum = "your cyclogram" if load.steps else "constant load" if load.mode == "constant" else f"{load.mode} mode"
    speed = f", {load.speed:g} cycles a minute" if load.speed else ""
    return f"{load._peak:g} {load._unit}, ratio {load.ratio:g}, {spectrum}{speed}"


def subject_lines(result: Result) -> list[str]:
    material = result.case.material.name or "Own material"
    if changed := result.case.material._changed():
        material += f" (with the case's own {', '.join(changed)})"
    heading = [f"{material} at {duty_in_words(result.case.load)}"]
    if result.dimensions and "partition" in result.dimensions:
        heading.append(
            "Partition {partition:.2f} mm, outer wall {outer_wall:.2f} mm, {displacement:.1f} cm3 a revolution".format(
                **result.dimensions
            )
        )
    return heading


def verdict_rows(result: Result) -> list[list[str]]:
    if result.critical_zone is None or result.endurance_load is None or result.cycles is None:
        return []
    load, survival = result.case.load, result.case.fatigue.survival
    name, weakest = min(result.zones.items(), key=lambda item: item[1].endurance_load or math.inf)
    endured = f"{figure(result.endurance_load)} {load._unit}"
    if name != result.critical_zone:
        endured += f" in {name}"
    if weakest.endurance_limit_band:
        low, high = (figure(edge / weakest.stress_per_load) for edge in weakest.endurance_limit_band)
        endured += f"; {100 * (2 * survival - 1):g} % of parts lie between {low} and {high} (scatter only)"
    broken = result.zones[result.critical_zone].status == "static-failure"
    rows = [
        ["Critical zone", result.critical_zone],
        ["Endurance force" if load.force else "Endurance pressure", endured],
        ["Median life", "none: static failure" if broken else life_in_words(result.cycles, result.hours)],
    ]
    safe = [zone.cycles_at_survival for zone in result.zones.values() if zone.cycles_at_survival is not None]
    if safe and not broken:
        hours = load.speed and min(safe) / (60 * load.speed)
        rows.append([f"Life of {100 * survival:g} % of parts", life_in_words(min(safe), hours)])
    return rows


def zone_rows(result: Result) -> list[list[str]]:
    def row(name: str, zone: ZoneResult) -> list[str]:
        life = (
            life_in_words(zone.cycles).removesuffix(" cycles")
            if zone.status == "ok" and zone.cycles is not None
            else zone.status
        )
        figures = zone.kt, zone.reversed_limit, zone.endurance_limit, zone.endurance_load, zone.local_endurance_load
        error = "-" if zone.mesh_error is None else f"{100 * zone.mesh_error:.1f} %"
        return [name, figure(zone.stress), error, *("-" if value is None else figure(value) for value in figures), life]

    return [
        ["Zone", "Stress", "Mesh", "Kt", "Reversed", "Endurance", "Endurance", "Without", "Life"],
        ["", "MPa", "error", "", "limit, MPa", "limit, MPa", f"load, {result.case.load._unit}", "margin", "cycles"],
        *(row(name, zone) for name, zone in result.zones.items()),
    ]
