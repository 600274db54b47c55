"""A user's file as a grid, by its ending."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from borelife.basics.errors import InputError
from borelife.basics.files import STEP, read_start
from borelife.readers.bdf import read_bdf
from borelife.readers.companions import LARGEST_FILE
from borelife.readers.components import with_tensors
from borelife.readers.frd import read_frd
from borelife.readers.grid import EDGES, Grid
from borelife.readers.inp import read_inp
from borelife.readers.msh import read_msh
from borelife.readers.refusal import checked, reading
from borelife.readers.rst import read_rst
from borelife.readers.seams import joined
from borelife.readers.vtk import read_vtk
from borelife.readers.xdmf import read_xdmf
from borelife.readers.xml_files import VTK_LISTS, XDMF
from borelife_geometry.model import Floats, Ints


def read_grid(path: Path) -> Grid:
    if (reader := _READERS.get(path.suffix.lower())) is None:
        raise InputError(
            f"{path}: its ending names no format that can be read. Use one of {', '.join([*STEP, *_READERS])}."
        )
    if not read_start(path, 1, LARGEST_FILE):
        raise InputError(f"{path}: is empty. Export it again.")
    with reading(path):
        return _with_pyramids_in_order(joined(with_tensors(checked(reader(path)))))


def _read_med(path: Path) -> Grid:
    from borelife.readers.med import read_med

    return read_med(path)


def _with_pyramids_in_order(grid: Grid) -> Grid:
    blocks = [_in_order(block, grid.points) if block.shape[1] in (13, 14) else block for block in grid.blocks]
    return replace(grid, blocks=blocks)


def _in_order(pyramids: Ints, points: Floats) -> Ints:
    """gmsh writes the middle nodes of pyramids in its own order into some formats. They show which order they have."""
    middles = points[pyramids[:, EDGES[5]]].mean(axis=2)
    orders = pyramids, pyramids[:, [0, 1, 2, 3, 4, 5, 8, 10, 6, 7, 9, 11, 12, 13][: pyramids.shape[1]]]
    return min(orders, key=lambda cells: float(np.abs(points[cells[:, 5:13]] - middles)[cells[:, 5:13] >= 0].sum()))


_READERS: dict[str, Callable[[Path], Grid]] = {
    ".msh": read_msh,
    ".inp": read_inp,
    **dict.fromkeys((".bdf", ".nas"), read_bdf),
    ".med": _read_med,
    ".rmed": _read_med,
    ".frd": read_frd,
    ".rst": read_rst,
    **dict.fromkeys((".vtu", ".vtk", *VTK_LISTS), read_vtk),
    **dict.fromkeys(XDMF, read_xdmf),
}
