"""Cases and closed forms that several tests share."""

import math
import os
import shutil
from pathlib import Path

import numpy as np

import borelife
from borelife.case.case import filled
from borelife.case.part import blueprint_of
from borelife.elasticity.stiffness import Elastic, quadrature
from borelife_geometry.model import Model, Pressure, Support, Zone
from borelife_geometry.session import gmsh_session, write_quietly
from borelife_geometry.tetrahedra import MESH_OPTIONS, tetrahedra

ROOT = Path(__file__).parents[1]
BRONZE = Elastic(105000, 0.34)


def small_block(cylinders, **overrides):
    """A block of three or four bores that solves in a second. Write `part__length` for part.length."""
    path = ROOT / "meshes" / {3: "three-bores.toml", 4: "four-bores.toml"}[cylinders]
    return borelife.read_case(path, dotted(overrides))


def small_cylinder(**overrides):
    """With one port, on the coarsest mesh."""
    short = {"part.length": 150, "part.port_positions": [75], "mesh.accuracy": "draft"}
    return filled(borelife.read_case("oil-port", short | dotted(overrides)))


def model_of(case):
    return blueprint_of(case.part).mesher(case)()


def published(**overrides):
    """The result of the example that needs no solve."""
    return borelife.run("published-210.25", dotted(overrides))


def copy_of_source(folder):
    """Returns the environment in which Python imports that copy."""
    for package in "pipeline/borelife", "geometry/borelife_geometry":
        shutil.copytree(ROOT / package, folder / Path(package).name, ignore=shutil.ignore_patterns("__pycache__"))
    return os.environ | {"PYTHONPATH": str(folder)}


def write_solid(path, build):
    """What `build` makes with gmsh's OpenCASCADE kernel."""
    with gmsh_session() as gmsh:
        build(gmsh.model.occ)
        gmsh.model.occ.synchronize()
        write_quietly(gmsh, path)
    return path


def dotted(overrides):
    return {key.replace("__", "."): value for key, value in overrides.items()}


def block_volume(part):
    """The barrel less its holes. The ring that a fillet leaves standing follows from Pappus's rule."""
    radius, fillet = part.bore_diameter / 2, part.bottom_radius
    centroid = radius - fillet * (10 - 3 * math.pi) / (12 - 3 * math.pi)
    ring = (1 - math.pi / 4) * fillet**2 * 2 * math.pi * centroid
    port = math.pi / 4 * part.port_diameter**2 * (part.length - part.bore_depth)
    barrel = math.pi / 4 * (part.outer_diameter**2 - part.centre_diameter**2) * part.length
    return barrel - part.cylinders * (math.pi * radius**2 * part.bore_depth - ring + port)


def volume(mesh):
    return quadrature(mesh).volumes.sum()


def tube(inner, outer, length, size, sectors, bond=None):
    """Lamé's tube under unit pressure, open at its ends. Beyond the radius `bond` it is an insert."""
    with gmsh_session(MESH_OPTIONS) as gmsh:
        occ, angle = gmsh.model.occ, math.pi / sectors if sectors else 2 * math.pi

        def rod(radius):
            return [(3, occ.addCylinder(0, 0, 0, 0, 0, length, radius, angle=angle))]

        whole, _ = occ.cut(rod(outer), rod(inner))
        if bond:
            occ.fragment(whole, occ.cut(rod(bond), rod(inner))[0])
        if sectors == 1:
            occ.rotate(occ.getEntities(3), 0, 0, 0, 0, 0, 1, -math.pi / 2)
        occ.synchronize()
        mesh = tetrahedra(gmsh, f"{size}", 1)
    faces = mesh.boundary()
    x, y, z = mesh.points[mesh.face_nodes(faces)].transpose(2, 0, 1)
    gaps = {"bore": np.hypot(x, y) - inner, "outside": np.hypot(x, y) - outer, "base": z, "top": z - length}
    surfaces = {name: faces[np.abs(gap).max(axis=1) < 1e-6] for name, gap in gaps.items()}
    pressure = Pressure("bore", np.full((1, sectors or 1), np.inf))
    zones = {"bore": Zone((surfaces["bore"],))}
    radii = np.linalg.norm(mesh.points[mesh.cells, :2], axis=-1).mean(axis=1)
    inserts = {"ring": np.flatnonzero(radii > bond)} if bond else {}
    return Model(mesh, surfaces, zones, (Support("base", (2,)),), (pressure,), 2 * outer, sectors, inserts=inserts)


def known_cycle(amplitude, mean, material, part=None, load=None, **fatigue):
    """The verdict on a stress cycle that is given outright."""
    peak = mean + amplitude
    case = {
        "part": {"kind": "known-stress", "stress_per_load": 1, "kt": 1.3, "theta": 9, "roughness_rz": 3} | (part or {}),
        "material": material,
        "load": {"force": peak, "ratio": (mean - amplitude) / peak} | (load or {}),
        "fatigue": fatigue,
    }
    return borelife.run(case).zones["given"]


def colours_in(path):
    """A blank picture has one."""
    from PIL import Image

    return len(Image.open(path).convert("RGB").getcolors(2**24))
