"""The stress at and around one hot spot."""

import numpy as np

from borelife.fatigue.mean_stress import Cycle
from borelife.hotspots.spot import Revolution, Section
from borelife.pictures.style import COLOUR_MAP, COLOURS, GREY, chart, png


def across_the_wall(section: Section, load: float, cycle: Cycle | None, threshold: float) -> bytes:
    """With a `cycle`, the reversed amplitude and its threshold as well."""
    axes = chart("Depth below the hot spot, mm", "Stress, MPa")
    stress = load * section.profile
    axes.plot(section.depths, stress, label="first principal stress $σ_1$")
    if cycle is not None:
        amplitude = cycle.reversed_amplitude(stress.clip(0, stress[0]))
        axes.plot(section.depths, amplitude, label="reversed amplitude $σ_e$")
        axes.axhline(threshold, color=GREY, linestyle="--", label="threshold u")
        above = np.maximum(amplitude, threshold)
        axes.fill_between(
            section.depths, threshold, above, color=COLOURS[1], alpha=0.25, linewidth=0, label="does damage"
        )
    axes.set(xlim=(0, section.depths[-1]), ylim=(min(0, stress.min()), 1.08 * stress.max()))
    return png(axes)


def along_the_wall(section: Section, load: float, cycle: Cycle, threshold: float) -> bytes:
    axes = chart("Along the surface from the hot spot, mm", "Depth, mm")
    amplitude = cycle.reversed_amplitude(load * section.own_stress)
    shown = np.ma.masked_where(section.own_stress == 0, amplitude)
    field = axes.contourf(section.offsets, section.depths, shown, levels=14, cmap=COLOUR_MAP)
    axes.contour(section.offsets, section.depths, amplitude, [threshold], colors="#ff4d4d", linewidths=1.8)
    axes.plot([], [], color="#ff4d4d", label="$σ_e$ = u: inside lies what makes $L_e$")
    axes.plot(0, 0, "v", color="black", clip_on=False, label="hot spot")
    axes.figure.colorbar(field, ax=axes, label="Reversed amplitude $σ_e$, MPa")
    depths, offsets = (amplitude > threshold).nonzero()
    reach, solid = (
        1.6 * np.abs(section.offsets[offsets]).max() + 1e-3,
        section.offsets[(section.stress != 0).any(axis=0)],
    )
    axes.set(
        xlim=(max(-reach, solid[0]), min(reach, solid[-1])),
        ylim=(min(section.depths[-1], 4 * section.depths[depths.max() + 1 :][:1].sum() or np.inf), 0),
    )
    axes.grid(False)
    return png(axes)


def over_a_revolution(revolutions: dict[str, Revolution], load: float, critical: str) -> bytes:
    axes = chart("Shaft angle from bore 0's start of delivery, degrees", "Stress across the crack's plane, MPa")
    for name, revolution in revolutions.items():
        axes.plot(
            revolution.shaft_angles, load * revolution.stress, linewidth=2.4 if name == critical else 1.1, label=name
        )
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.set(xlim=(0, 360), xticks=range(0, 361, 60))
    return png(axes)
