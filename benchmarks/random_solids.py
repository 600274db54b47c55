"""Seeded random STEP solids of the kinds that users bring: drilled blocks, shafts and rotors."""

import math
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

import borelife
from borelife_geometry.session import gmsh_session, write_quietly


def drilled_block(occ, between):
    """A blind bore that one to three drillings cross, off its axis."""
    radius = between(4, 12)
    side, depth = radius * between(2, 4), radius * between(7, 11)
    holes = [(3, occ.addCylinder(0, 0, 0, depth, 0, 0, radius))]
    for k in range(int(between(1, 4))):
        small, turn = radius * between(0.2, 0.7), math.pi / 2 * int(between(0, 4))
        hole = 3, occ.addCylinder((2 + 1.7 * k) * radius, (radius - small) * between(0, 0.8), 0, 0, 0, 99, small)
        occ.rotate([hole], 0, 0, 0, 1, 0, 0, turn)
        holes.append(hole)
    occ.cut([(3, occ.addBox(0, -side, -side, depth + 2 * radius, 2 * side, 2 * side))], holes)
    part = {"pressures": [{"oil_at": [radius, 0, 0], "plugged": True}], "corner_radius": radius * between(0.06, 0.3)}
    return part | {"balanced": True}, {"pressure": 20}


def shaft(occ, between):
    """With a shoulder, a groove and a cross hole, under bending and torsion."""
    small = between(8, 20)
    large, fillet, groove = small * between(1.2, 1.7), small * between(0.05, 0.18), small * between(0.08, 0.2)
    collar = occ.addCylinder(0, 0, 2 * small, 0, 0, fillet, small + fillet)
    shoulder = occ.cut([(3, collar)], [(3, occ.addTorus(0, 0, 2 * small + fillet, small + fillet, fillet))])[0]
    rods = [(3, occ.addCylinder(0, 0, 0, 0, 0, length * small, radius)) for length, radius in ((2, large), (8, small))]
    hole = occ.addCylinder(-2 * small, 0, 6 * small, 4 * small, 0, 0, small * between(0.1, 0.3))
    occ.cut(occ.fuse(shoulder, rods)[0], [(3, occ.addTorus(0, 0, 4 * small, small + 0.3 * groove, groove)), (3, hole)])
    moment = [small * between(-1, 1) for _ in range(3)]
    return {"moments": [{"plane_at": 8 * small, "per_load": moment}], "supports": [{"plane_at": 0}]}, {"force": 5000}


def rotor(occ, between):
    """Five to nine bores with rounded floors and round ports, of which three are under pressure."""
    count, radius = 5 + 2 * int(between(0, 3)), between(6, 14)
    pitch, fillet = radius * between(1.15, 1.4) / math.sin(math.pi / count), radius * between(0.15, 0.4)
    floor, length, port = radius * between(0.8, 1.4), 5 * radius, radius * between(0.3, 0.55)
    holes, pressures = [], []
    for k in range(count):
        x, y = pitch * math.cos(2 * math.pi * k / count), pitch * math.sin(2 * math.pi * k / count)
        parts = [(3, occ.addCylinder(x, y, floor + fillet, 0, 0, length, radius))]
        parts.append((3, occ.addCylinder(x, y, 0, 0, 0, length, port)))
        parts.append((3, occ.addCylinder(x, y, floor, 0, 0, length, radius - fillet)))
        parts.append((3, occ.addTorus(x, y, floor + fillet, radius - fillet, fillet)))
        holes += parts
        pressures.append({"within_radius": radius, "through": [x, y, 0], "up_to": floor + radius * between(1.5, 3)})
    occ.cut([(3, occ.addCylinder(0, 0, 0, 0, 0, length, pitch + radius * between(1.4, 1.9)))], holes)
    part = {"pressures": pressures[:3], "supports": [{"plane_at": 0, "hold": "z"}], "balanced": True}
    return part, {"pressure": 25}


@cache
def _folder() -> tempfile.TemporaryDirectory:
    return tempfile.TemporaryDirectory()


def random_solid(seed: int, accuracy: str = "normal") -> borelife.Case:
    path = Path(_folder().name, f"{seed}.step")
    with gmsh_session() as gmsh:
        part, load = (drilled_block, shaft, rotor)[seed % 3](gmsh.model.occ, np.random.default_rng([seed, 2]).uniform)
        gmsh.model.occ.synchronize()
        write_quietly(gmsh, path)
    part |= {"kind": "file", "path": path, "roughness_rz": 6.3}
    return borelife.read_case(
        {"part": part, "material": {"name": "St52"}, "load": load, "mesh": {"accuracy": accuracy}}
    )
