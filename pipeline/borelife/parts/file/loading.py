"""A user's mesh as a model: the case's pressures, forces, supports and materials on it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from borelife.case.table import refuse
from borelife.parts.file.courses import courses_of, solve_of
from borelife.parts.file.faces import Outside
from borelife.parts.file.keys import FilePart, Pressed, Pulled, Turned, direction_of, label_of, loads_of
from borelife.parts.file.wetting import Wetted, wetted_from
from borelife_geometry.model import Flags, Floats, Force, Ints, Model, Pressure, Support, Vector


def model_of(part: FilePart, outside: Outside) -> Model:
    """It has no zones yet: those follow from its stress."""
    wetted, faces = wetted_of(part, outside), outside.skin.faces
    surfaces = {key: faces[rows] for key, rows in _under_pressure(part, outside, wetted).items()}
    pressures, forces, supports = list[Pressure](), list[Force](), []
    for key, entry in loads_of(part).items():
        if isinstance(entry, Pulled):
            # A varying force alone keeps its resultant on any patch, and has always been taken so.
            is_plain = entry.static is None and not isinstance(entry, Turned)
            surfaces[key] = (outside.chosen_faces if is_plain else outside.loaded_faces)(entry, key)
            forces += _forces(part, entry, key)
            continue
        sizes = _sizes(part, entry)
        whole = _pressure(entry, key, outside, surfaces[key], sizes)
        pressures += [whole] * bool(len(surfaces[key]))
        for k, shore in enumerate(wetted[key].shores if key in wetted else (), 1):
            surfaces[name := f"{key} seal {k}"] = faces[shore.rows]
            levels = np.where(whole.levels > 0, shore.level, whole.levels)
            pressures.append(replace(whole, surface=name, levels=levels, edge_width=shore.edge_width, up=shore.up))
        for k, opening in enumerate(wetted[key].openings if entry.plugged else (), 1):
            surfaces[name := f"{key} plug {k}"] = faces[opening.collar(wetted[key].passage.rows)]
            at = _vector(opening.centre)
            forces += [Force(name, _vector(size * opening.area), at, solve=n) for n, size in enumerate(sizes) if size]
    for k, held in enumerate(part.supports, 1):
        surfaces[name := f"part.supports[{k}]"] = outside.chosen(held, f"part.supports[{k}]")
        nodes = None if len(surfaces[name]) else outside.chosen_nodes(held, name)
        supports.append(Support(name, tuple("xyz".index(axis) for axis in held.hold), nodes))
    supported = np.concatenate([np.empty(0, dtype=int), *(surfaces[support.surface] for support in supports)])
    if not len(free := np.setdiff1d(outside.skin.faces, supported)):
        refuse("part.supports", "hold the whole surface. Choose their faces more narrowly.")
    return Model(
        mesh=outside.split.mesh,
        surfaces=surfaces | {"free": free},
        zones={},
        supports=tuple(supports),
        pressures=tuple(pressures),
        depth_limit=depth_limit(part, outside),
        forces=tuple(forces),
        inserts=_inserts(part, outside),
        courses=courses_of(part),
    )


def wetted_of(part: FilePart, outside: Outside) -> dict[str, Wetted]:
    return {
        key: wetted_from(outside.facets, outside.passages, entry.oil_at, entry.sealed_at, key)
        for key, entry in loads_of(part).items()
        if isinstance(entry, Pressed) and entry.oil_at is not None
    }


def depth_limit(part: FilePart, outside: Outside) -> float:
    return part.depth_limit or outside.split.mesh.size / 4


def unsettled_by_supports(model: Model, outside: Outside) -> Flags:
    """The nodes where a support leaves no finite stress: all of it, unless it is a plane of symmetry."""
    skin, is_singular = outside.skin, np.zeros(len(model.mesh.points), dtype=bool)
    for support in model.supports:
        rows = skin.rows(model.surfaces[support.surface])
        nodes = model.held_nodes(support)
        if len(rows) and len(support.axes) == 1 and np.abs(skin.normals[rows, :, support.axes[0]]).min() > 0.999:
            beyond = np.setdiff1d(np.flatnonzero(np.isin(skin.sheets, skin.sheets[rows])), rows)
            nodes = np.intersect1d(nodes, skin.nodes[beyond])
        is_singular[nodes] = True
    return is_singular


def _under_pressure(part: FilePart, outside: Outside, wetted: Mapping[str, Wetted]) -> dict[str, Ints]:
    """Each entry's rows of the skin. A corner that was rounded here is as wet as the faces that meet in it."""
    keys, facets = [key for key, entry in loads_of(part).items() if isinstance(entry, Pressed)], outside.facets
    owners, is_shore = np.full(len(facets.areas), -1), np.zeros(len(facets.areas), dtype=bool)
    for k, (key, entry) in enumerate(zip(keys, part.pressures, strict=True)):
        if key in wetted:
            rows = wetted[key].rows
            is_shore[np.concatenate([rows[:0], *(shore.rows for shore in wetted[key].shores)])] = True
        else:
            rows = outside.skin.rows(outside.loaded_faces(entry, key))
        claimed = wetted[key].under_oil if key in wetted else rows
        if (other := owners[claimed].max(initial=-1)) >= 0:
            way_out = "Part them with sealed_at." if key in wetted else "Give each face one pressure."
            refuse(key, f"shares faces with {keys[other]}. {way_out}")
        owners[claimed] = k
    for k in (k for k, key in enumerate(keys) if key not in wetted):
        beside = facets.labels[facets.beside(owners == k) & outside.is_rounded]
        owners[np.isin(facets.labels, beside) & (owners < 0) & ~is_shore] = k
    return {key: wetted[key].rows if key in wetted else np.flatnonzero(owners == k) for k, key in enumerate(keys)}


def _sizes(part: FilePart, pressed: Pressed) -> Floats:
    """[solve]."""
    sizes = np.zeros(len(courses_of(part)))
    for size, varying in (pressed.per_load, pressed), (pressed.static, None):
        if size is not None:
            sizes[solve_of(part, varying)] = size
    return sizes


def _forces(part: FilePart, pulled: Pulled, key: str) -> Iterator[Force]:
    for size, varying in (pulled.per_load, pulled), (pulled.static, None):
        if size is not None:
            force = Force(key, (0, 0, 0), moment=size) if isinstance(pulled, Turned) else Force(key, size)
            yield replace(force, solve=solve_of(part, varying))


def _vector(values: Floats) -> Vector:
    x, y, z = values.tolist()
    return x, y, z


def _pressure(pressed: Pressed, name: str, outside: Outside, faces: Ints, sizes: Floats) -> Pressure:
    x, y, z = direction_of(pressed)
    if (
        pressed.up_to is not None
        and pressed.up_to <= (outside.split.mesh.points[outside.split.mesh.face_nodes(faces)] @ (x, y, z)).min()
    ):
        refuse(f"{name}.up_to", "lies below all of its faces, so they stay dry. Raise it, or turn the axis round.")
    radius = pressed.radius or pressed.within_radius or 0.1 * outside.split.mesh.size
    levels = np.where(sizes[:, None] == 0, -math.inf, math.inf if pressed.up_to is None else pressed.up_to)
    return Pressure(name, levels, edge_width=0.4 * radius, up=(x, y, z), size=sizes[:, None])


def _inserts(part: FilePart, outside: Outside) -> dict[str, Ints]:
    inserts: dict[str, Ints] = {}
    for k, solid in enumerate(part.solids, 1):
        cells = np.flatnonzero(np.isin(outside.split.origins, outside.group(solid.group, f"part.solids[{k}]").cells))
        if not len(cells) or any(np.isin(cells, other).any() for other in inserts.values()):
            refuse(
                f"part.solids[{k}].group",
                "must name solid elements that no other entry has. `borelife inspect` lists them.",
            )
        inserts[label_of(solid)] = cells
    if sum(map(len, inserts.values())) == len(outside.split.origins):
        refuse("part.solids", "leave nothing for the case's own [material]. Give one of them there instead.")
    return inserts
