"""Users' STEP solids and gmsh meshes, as gmsh reads them."""

import re
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np

from borelife_geometry.curving import middle_nodes
from borelife_geometry.model import Floats, Ints, Vector
from borelife_geometry.rounding import Corner, Entity, parents, rounded
from borelife_geometry.session import Gmsh, MeshingError, gmsh_session, quietly, with_options
from borelife_geometry.tetrahedra import MESH_OPTIONS, generated, is_filled

# By gmsh's type: where VTK's nodes stand among its own.
_SOLIDS = {
    4: range(4),
    5: range(8),
    6: range(6),
    7: range(5),
    11: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8],
    **dict.fromkeys((12, 17), (*range(8), 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15)),
    **dict.fromkeys((13, 18), (*range(6), 6, 9, 7, 12, 14, 13, 8, 10, 11)),
    **dict.fromkeys((14, 19), (*range(5), 5, 8, 10, 6, 7, 9, 11, 12)),
}
_SECOND_VERSION = re.compile(rb"\$MeshFormat\s+2\S*\s+(\d)")
# An element's number, type and count of tags; its group; and its entity.
_TAGS = re.compile(rb"^([ \t]*\d+[ \t]+\d+[ \t]+[2-9])[ \t]+(\d+)[ \t]+\d+", re.MULTILINE)
TIPS = "tips"  # the group of the cones' points
_ROUND_A_CIRCLE, _ALONG_THE_PART, _FINEST = 9, 14, 400  # elements, at normal accuracy


@dataclass(frozen=True, eq=False)
class Members:
    """Of a group, by the numbers of the nodes and of the solid elements."""

    nodes: list[Ints] = field(default_factory=list)
    polygons: list[Ints] = field(default_factory=list)  # [polygon, 3 or 4]
    elements: list[Ints] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Numbered:
    points: Floats
    numbers: Ints
    blocks: list[tuple[Ints, Ints]]  # the solid elements' numbers, and their nodes' in VTK's order
    groups: Mapping[str, Members]
    volumes: Sequence[float] = ()  # of a STEP file's solids
    radii: tuple[float, ...] = ()  # that its corners were rounded to; 0 where that failed


@dataclass(frozen=True)
class Refinement:
    centre: Vector
    size: float
    reach: float
    growth: float = 0.5  # of the size with the distance beyond that


def read_msh(data: bytes) -> Numbered:
    """It must start with $MeshFormat, or gmsh would run it as a script."""
    with tempfile.TemporaryDirectory() as folder, gmsh_session() as gmsh:
        if second := _SECOND_VERSION.match(data):
            data = _entity_for_each_group(gmsh, data, is_binary=second[1] == b"1")
        (path := Path(folder, "mesh.msh")).write_bytes(data)  # alone, as gmsh would also run a .opt file beside it
        gmsh.merge(str(path))
        groups: dict[str, list[tuple[int, int]]] = {}
        for dim, tag in gmsh.model.getPhysicalGroups():
            name = gmsh.model.getPhysicalName(dim, tag) or f"{('point', 'curve', 'surface', 'volume')[dim]}_{tag}"
            groups.setdefault(name, []).extend((dim, each) for each in gmsh.model.getEntitiesForPhysicalGroup(dim, tag))
        return _without_copies(_numbered(gmsh, groups)) if second else _numbered(gmsh, groups)


def _entity_for_each_group(gmsh: Gmsh, data: bytes, is_binary: bool) -> bytes:
    """Version 2 gives each element its group, but gmsh puts all that share an entity into all of their groups."""
    if (head := re.search(rb"\$Elements\s+(\d+)[^\n]*\n", data)) is None or b"$ParametricNodes" in data:
        return data
    start, end = head.end(), data.rindex(b"$EndElements")
    if not is_binary:
        return data[:start] + _TAGS.sub(_retagged, data[start:end]) + data[end:]
    order = ">" if b"\n\0\0\0\1" in data[:40] else "<"
    words, at = np.frombuffer(data, f"{order}i4", (end - start) // 4, start).copy(), 0
    nodes_of = cache(lambda kind: gmsh.model.mesh.getElementProperties(kind)[3])
    while at + 3 < len(words):
        kind, count, tags = words[at : at + 3].tolist()
        if min(count, tags) < 0:
            raise MeshingError("its elements are damaged")
        rows = words[at + 3 :][: count * (width := 1 + tags + nodes_of(kind))].reshape(count, width)
        if tags >= 2:
            rows[:, 2] = rows[:, 1] + 1
        at += 3 + rows.size
    return data[:start] + words.tobytes() + data[start + words.nbytes :]


def _retagged(tags: re.Match[bytes]) -> bytes:
    return b"%s %s %d" % (tags[1], tags[2], int(tags[2]) + 1)


def _without_copies(found: Numbered) -> Numbered:
    """Version 2 lists an element once for each of its groups, under a new number."""
    blocks, kept = [], dict[int, int]()
    for numbers, nodes in found.blocks:
        _, first, alike = np.unique(nodes, axis=0, return_index=True, return_inverse=True)
        kept |= dict(zip(numbers.tolist(), numbers[first[alike.ravel()]].tolist(), strict=True))
        blocks.append((numbers[np.sort(first)], nodes[np.sort(first)]))
    groups = {
        name: replace(members, elements=[np.array([kept[k] for k in each.tolist()]) for each in members.elements])
        for name, members in found.groups.items()
    }
    return replace(found, blocks=blocks, groups=groups)


def mesh_step(
    path: Path,
    coarseness: float,
    refinements: Sequence[Refinement] = (),
    with_care: bool = False,
    corners: Sequence[Corner] = (),
) -> Numbered:
    """In mm, with touching solids bonded. Its groups are face_1, face_2, … and solid_1, solid_2, …, and `TIPS`.

    Where `corners` are rounded, the faces keep their numbers, and the new ones' names begin with fillet_.
    """
    with gmsh_session(MESH_OPTIONS) as gmsh:
        occ = gmsh.model.occ
        solids = _imported(gmsh, path)
        volumes = [occ.getMass(*solid) for solid in solids]
        pieces = _bonded(gmsh, solids)
        faces = {f"face_{k}": [face] for k, face in enumerate(gmsh.model.getEntities(2), 1)}
        radii: tuple[float, ...] = ()
        if corners:
            found = rounded(gmsh, _imported(gmsh, path), corners)
            pieces, radii = _bonded(gmsh, found.solids), found.radii
            faces = _alone(gmsh, [solid for piece in pieces for solid in piece], faces)
        _set_sizes(gmsh, coarseness, refinements)
        groups = faces | {f"solid_{k}": piece for k, piece in enumerate(pieces, 1)} | {TIPS: _tips(gmsh)}
        with with_options(gmsh, {"Mesh.ElementOrder": 1}):
            if not with_care and generated(gmsh, 3) and is_filled(gmsh):
                return replace(_quadratic(gmsh, _numbered(gmsh, groups, volumes)), radii=radii)
        from borelife_geometry.filling import fill_with_care

        fill_with_care(gmsh)
        return replace(_numbered(gmsh, groups, volumes), radii=radii)


def _quadratic(gmsh: Gmsh, linear: Numbered) -> Numbered:
    ((elements, corners),), first = linear.blocks, linear.numbers.max() + 1
    middles, places = middle_nodes(gmsh, corners)
    points, numbers = np.vstack([linear.points, middles]), np.r_[linear.numbers, first + np.arange(len(middles))]
    return replace(linear, points=points, numbers=numbers, blocks=[(elements, np.hstack([corners, first + places]))])


def extents_of(path: Path) -> list[float]:
    """Of a STEP file's solids along x, y and z, in mm."""
    with gmsh_session() as gmsh:
        boxes = np.array([gmsh.model.occ.getBoundingBox(*solid) for solid in _imported(gmsh, path)])
    return (boxes[:, 3:].max(axis=0) - boxes[:, :3].min(axis=0)).tolist()


def _imported(gmsh: Gmsh, path: Path) -> list[Entity]:
    with quietly():
        solids = [each for each in gmsh.model.occ.importShapes(str(path), format="step") if each[0] == 3]
    if not solids:
        raise MeshingError("it holds no solid, only surfaces or nothing")
    return solids


def _bonded(gmsh: Gmsh, solids: list[Entity]) -> list[list[Entity]]:
    """What each has become, once they share the faces where they touch."""
    pieces = gmsh.model.occ.fragment(solids, [])[1] if len(solids) > 1 else [solids]
    if sum(map(len, pieces)) > len({solid for piece in pieces for solid in piece}):
        raise MeshingError("its solids overlap")
    gmsh.model.occ.synchronize()
    return pieces


def _alone(gmsh: Gmsh, solids: list[Entity], sharp: Mapping[str, list[Entity]]) -> dict[str, list[Entity]]:
    """Remove all but these solids. Returns their faces, by the names of the `sharp` ones that they are left of."""
    names = {tag: name for name, ((_, tag),) in sharp.items()}
    tags = sorted({tag for _, tag in gmsh.model.getBoundary(solids, combined=False, oriented=False)})
    origins, faces = parents(gmsh, tags, list(names)), dict[str, list[Entity]]()
    for tag in tags:
        faces.setdefault(names[origins[tag]] if tag in origins else f"fillet_{tag}", []).append((2, tag))
    gmsh.model.occ.remove([solid for solid in gmsh.model.getEntities(3) if solid not in solids], recursive=True)
    gmsh.model.occ.synchronize()
    return faces


def _tips(gmsh: Gmsh) -> list[Entity]:
    """A cone that runs out to its point has an edge of no length there."""
    model = gmsh.model
    cones = [face for face in model.getEntities(2) if model.getType(*face) == "Cone"]
    edges = {abs(edge) for cone in cones for edge in model.getAdjacencies(*cone)[1].tolist()}
    return [
        (0, int(model.getAdjacencies(1, edge)[1][0])) for edge in sorted(edges) if model.occ.getMass(1, edge) < 1e-9
    ]


def _set_sizes(gmsh: Gmsh, coarseness: float, refinements: Sequence[Refinement]) -> None:
    corners = np.reshape(gmsh.model.getBoundingBox(-1, -1), (2, 3))
    diagonal = float(np.linalg.norm(corners[1] - corners[0]))
    gmsh.option.setNumber("Mesh.MeshSizeFromCurvature", _ROUND_A_CIRCLE / coarseness**0.5)
    gmsh.option.setNumber("Mesh.MeshSizeMax", coarseness * diagonal / _ALONG_THE_PART)
    gmsh.option.setNumber("Mesh.MeshSizeMin", min([diagonal / _FINEST, *(each.size for each in refinements)]))
    if refinements:
        sizes = [
            "{:f} + {:f} * max(0, sqrt((x - ({:f}))^2 + (y - ({:f}))^2 + (z - ({:f}))^2) - {:f})".format(
                each.size, each.growth, *each.centre, each.reach
            )
            for each in refinements
        ]
        size = gmsh.model.mesh.field.add("MathEval")
        gmsh.model.mesh.field.setString(size, "F", f"min({diagonal:f}, {', '.join(sizes)})")
        gmsh.model.mesh.field.setAsBackgroundMesh(size)


def _numbered(gmsh: Gmsh, groups: Mapping[str, Sequence[tuple[int, int]]], volumes: Sequence[float] = ()) -> Numbered:
    mesh = gmsh.model.mesh
    corners_of = cache(lambda kind: mesh.getElementProperties(kind)[5])

    def elements(dim: int, tag: int = -1) -> list[tuple[int, Ints, Ints]]:
        found = zip(*mesh.getElements(dim, tag), strict=True)
        return [(kind, tags.astype(int), nodes.astype(int).reshape(len(tags), -1)) for kind, tags, nodes in found]

    def members(entities: Sequence[tuple[int, int]]) -> Members:
        found = Members()
        for dim, tag in entities:
            for kind, tags, nodes in elements(dim, tag):
                if dim == 2:
                    found.polygons.append(nodes[:, : corners_of(kind)])
                else:
                    (found.elements if dim == 3 else found.nodes).append(tags if dim == 3 else nodes.ravel())
        return found

    if unknown := [mesh.getElementProperties(kind)[0] for kind, _, _ in elements(3) if kind not in _SOLIDS]:
        raise MeshingError(f"it has elements of third order or more ({unknown[0]})")
    numbers, coordinates, _ = mesh.getNodes()
    blocks = [(tags, nodes[:, list(_SOLIDS[kind])]) for kind, tags, nodes in elements(3)]
    named = {name: members(entities) for name, entities in groups.items()}
    return Numbered(coordinates.reshape(-1, 3), numbers.astype(int), blocks, named, volumes)
