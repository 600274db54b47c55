"""Seeded random blocks over the range that designers use. The tests share this generator."""

import math

import numpy as np

import borelife


def random_block(seed: int, accuracy: str = "normal") -> borelife.Case:
    """3 to 13 bores of 10 to 45 mm, with walls of 7 to 80 % and fillets of 3 to 16 % of the bore's diameter."""
    generator = np.random.default_rng(seed)

    def between(low: float, high: float) -> float:
        return math.exp(generator.uniform(math.log(low), math.log(high)))

    cylinders, bore = 3 + seed % 11, between(10, 45)
    pitch = max(bore * (1 + between(0.07, 0.5)) / (2 * math.sin(math.pi / cylinders)), 0.62 * bore)
    centre = 2 * pitch - bore * (1 + 2 * between(0.12, 0.8))
    stroke, dead_length, fillet = bore * between(0.6, 1.8), bore * between(0.1, 0.7), bore * between(0.03, 0.16)
    depth = stroke + dead_length + bore * between(0.05, 1.2)
    part = borelife.Block(
        cylinders=cylinders,
        pitch_radius=pitch,
        bore_diameter=bore,
        outer_diameter=2 * pitch + bore * (1 + 2 * between(0.12, 0.6)),
        centre_diameter=centre if centre > 0.16 * bore else 0,
        port_diameter=(bore - 2 * fillet) * between(0.3, 0.85),
        bottom_radius=fillet,
        stroke=stroke,
        dead_length=dead_length,
        bore_depth=depth,
        length=depth + bore * between(0.3, 1),
        roughness_rz=1.6,
    )
    material, load = borelife.Material(name="CuSn12"), borelife.Load(pressure=16)
    return borelife.Case(part=part, material=material, load=load, mesh=borelife.Meshing(accuracy=accuracy))
