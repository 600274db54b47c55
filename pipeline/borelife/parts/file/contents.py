"""What a user's file holds, so that a case can be written for it."""

from collections import Counter
from pathlib import Path
from typing import Any

import numpy as np
from skfem.quadrature import get_quadrature_tet

from borelife.basics.files import STEP
from borelife.case.settings import COARSENESS
from borelife.cycle.tensors import first_principal, von_mises
from borelife.mesh.shapes import TETRAHEDRON, shape_functions
from borelife.parts.file.bodies import unjoined
from borelife.parts.file.faces import Outside
from borelife.parts.file.passages import Passage, opening_described
from borelife.parts.file.results import tensor_columns
from borelife.parts.file.tetrahedra import folds, split
from borelife.readers.formats import read_grid
from borelife.readers.grid import CORNERS, NAMES, Array, Grid
from borelife.readers.refusal import reading
from borelife.readers.step import mesh_solid
from borelife_geometry.model import Mesh

_MOST_STEPS_READ = 10


def contents(path: Path) -> tuple[dict[str, Any], Outside]:
    """A solid's lengths are in mm, and any other file's in its own unit."""
    is_solid = path.suffix.lower() in STEP
    grid, volume = mesh_solid(path, COARSENESS["draft"])[:2] if is_solid else (read_grid(path), None)
    with reading(path):
        outside = Outside(split(grid), grid.groups, is_solid)
        points, last = outside.split.mesh.points, max((array.step for array in grid.arrays), default=0)
        found = {
            "kind": "solid" if is_solid else "result" if grid.arrays else "mesh",
            "notes": [
                *grid.notes,
                *([] if is_solid else folds(outside.split.mesh)),
                *unjoined(outside.split.mesh),
                *([] if is_solid else [_unit_note(grid)]),
            ],
            "size": np.ptp(points, axis=0).tolist(),
            "lowest": points.min(axis=0).tolist(),
            "volume": volume or _volume(outside.split.mesh),
            **({} if is_solid else {"nodes": len(grid.points), "elements": _elements(grid)}),
            "groups": {name: _group(name, outside) for name in outside.named},
            "faces": outside.described(),
            "passages": [] if grid.arrays else [_passage(k, each) for k, each in enumerate(outside.passages, 1)],
            "fields": [_field(array, grid, array.step > last - _MOST_STEPS_READ) for array in grid.arrays],
        }
    return found, outside


def _unit_note(grid: Grid) -> str:
    if grid.units:
        return f"The file states its lengths in {grid.units[0]} and its stress in {grid.units[1]}."
    return "Lengths are in the file's own unit, which it does not state."


def _passage(number: int, passage: Passage) -> dict[str, Any]:
    facets = passage.facets
    return {
        "passage": number,
        "oil_at": list(passage.point),
        "area": float(facets.areas[passage.rows].sum()),
        "openings": [opening_described(each) for each in passage.openings],
        "faces": np.unique(facets.labels[passage.rows]).tolist(),
    }


def _volume(mesh: Mesh) -> float:
    local, weights = get_quadrature_tet(3)
    points = mesh.points[mesh.cells]
    return float(weights @ [np.linalg.det(each @ points).sum() for each in shape_functions(TETRAHEDRON, local.T)[1]])


def _elements(grid: Grid) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for block in grid.blocks:
        counts[f"{block.shape[1]}-node {NAMES[CORNERS[block.shape[1]]]}"] += len(block)
    return dict(counts)


def _group(name: str, outside: Outside) -> dict[str, Any]:
    group = outside.groups[name]
    if outside.is_solid:
        cells = np.isin(outside.split.origins, group.cells)
        return {"faces": np.unique(outside.labels[cells[outside.skin.faces // 4]]).tolist()}
    counts = {
        "nodes": len(np.unique(group.nodes)),
        "sides": len(group.polygons),
        "elements": len(np.unique(group.cells)),
    }
    return {key: count for key, count in counts.items() if count} | {
        "faces": np.unique(outside.labels[outside.in_group(group)]).tolist()
    }


def _field(array: Array, grid: Grid, with_peaks: bool) -> dict[str, Any]:
    found: dict[str, Any] = {
        "name": array.name,
        "step": array.step,
        "components": len(array.components),
        "given_at": array.place,
    }
    found |= {} if array.deck_step is None else {"deck_step": array.deck_step}
    found |= {"time": array.time} if array.time is not None and np.isfinite(array.time) else {}
    if with_peaks and (columns := tensor_columns(array.components)) is not None:
        tensor = array.read()[:, columns]
        tensor = np.where(np.abs(tensor) < 1e30, tensor, 0)
        for name, values in ("von_mises", von_mises(tensor)), ("first_principal", first_principal(tensor)):
            found[name] = {"peak": float(values.max()), "node": int(grid.numbers[values.argmax()])}
    return found
