"""Figures as a reader wants them: with no more digits than they deserve."""

import math

from borelife.case.load import Load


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
