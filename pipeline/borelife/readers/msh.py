"""gmsh's own meshes."""

import re
from pathlib import Path

import numpy as np

from borelife.basics.files import encoding_of
from borelife.readers.grid import Grid, Group, Numbering, Unreadable, polygons_of
from borelife_geometry import files


def read_msh(path: Path) -> Grid:
    data = path.read_bytes()
    if not re.match(rb"\$MeshFormat\s+\S+ 1 ", data):  # text, which an editor may have saved its own way
        data = data.decode(encoding_of(data), "replace").replace("\r\n", "\n").replace("\r", "\n").encode()
    if not data.startswith(b"$MeshFormat"):
        raise Unreadable("is no gmsh mesh: it does not start with $MeshFormat")
    if b"$EndElements" not in data:
        raise Unreadable("is cut off: $EndElements is missing")
    return from_gmsh(files.read_msh(data))


def from_gmsh(found: files.Numbered) -> Grid:
    nodes = Numbering(found.numbers, "node")
    cells = Numbering(np.concatenate([Group().cells, *(numbers for numbers, _ in found.blocks)]), "element")
    groups = {
        name: Group(
            nodes.places(np.concatenate([Group().nodes, *members.nodes])),
            nodes.places(np.concatenate([Group().polygons, *map(polygons_of, members.polygons)])),
            cells.places(np.concatenate([Group().cells, *members.elements])),
        )
        for name, members in found.groups.items()
    }
    return Grid(found.points, nodes.numbers, [nodes.places(block) for _, block in found.blocks], groups)
