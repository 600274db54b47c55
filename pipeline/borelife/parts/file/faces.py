"""The faces of a user's part: labelled, described, and chosen by a case."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from borelife.case.table import refuse
from borelife.mesh.shapes import FACE_POINTS, TRIANGLE, area_vectors, shape_functions
from borelife.mesh.skin import Skin, skin_of
from borelife.parts.file.description import described
from borelife.parts.file.facets import Facets
from borelife.parts.file.keys import Faces, direction_of
from borelife.parts.file.passages import Passage, passages_of
from borelife.parts.file.surfaces import RADIUS_TOLERANCE
from borelife.parts.file.tetrahedra import Split
from borelife.readers.grid import Group
from borelife_geometry.model import Flags, Floats, Ints

_TRIPLES = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]
_LEAST_COVERED = 0.7
_SLIVER = 0.2  # a facet's height over its length


@dataclass(frozen=True, eq=False)
class Outside:
    split: Split
    groups: Mapping[str, Group]
    is_solid: bool  # from CAD, whose faces are its groups face_1, face_2, …
    moved: Ints | None = None  # the nodes that were taken off the surface, to mend a folded cell

    @cached_property
    def skin(self) -> Skin:
        return skin_of(self.split.mesh, self.split.mesh.boundary())

    @cached_property
    def areas(self) -> Floats:
        return (
            np.linalg.norm(area_vectors(self.split.mesh.points[self.skin.nodes], FACE_POINTS), axis=-1).sum(axis=1) / 6
        )

    @cached_property
    def labels(self) -> Ints:
        """Of each face of the skin, from 1: its CAD face, or else its smooth sheet, the largest first."""
        if not self.is_solid:
            areas = np.bincount(self.skin.sheets, self.areas)
            return np.argsort(np.argsort(-(areas / areas.max()).round(6), kind="stable"))[self.skin.sheets] + 1
        labels = np.zeros(len(self.skin.faces), dtype=int)
        for name in (name for name in self.groups if name.startswith("face_")):
            labels[self._on_polygons(self.groups[name].polygons)] = int(name.removeprefix("face_"))
        fillets = (name for name in self.groups if name.startswith("fillet_"))
        for label, name in enumerate(fillets, self._last_face + 1):
            labels[self._on_polygons(self.groups[name].polygons)] = label
        return labels

    @property
    def is_rounded(self) -> Flags:
        """Of each face of the skin: it lies on a fillet that the file does not have."""
        return self.is_solid & (self.labels > self._last_face)

    @property
    def _last_face(self) -> int:
        return max((int(name[5:]) for name in self.groups if self.is_solid and name.startswith("face_")), default=0)

    @cached_property
    def facets(self) -> Facets:
        nodes, points = self.skin.nodes, self.split.mesh.points
        starts, ends = points[nodes[:, :3]], points[nodes[:, [1, 2, 0]]]
        bulges = np.linalg.norm(points[nodes[:, 3:]] - (starts + ends) / 2, axis=-1)
        is_curved = (bulges > 1e-3 * np.linalg.norm(ends - starts, axis=-1)) & (self.split.sources[nodes[:, 3:]] >= 0)
        is_moved = np.isin(nodes[:, 3:], () if self.moved is None else self.moved)
        return Facets(points, self.skin, self.areas, self.labels, (is_curved | self.is_solid) & ~is_moved)

    @cached_property
    def passages(self) -> list[Passage]:
        return passages_of(self.facets)

    @cached_property
    def inner_corners(self) -> Ints:
        """The nodes of sharp, re-entrant edges, and of slivers between two such: a narrow gap's floor is all corner."""
        nodes, points = self.skin.nodes, self.split.mesh.points
        ends = nodes[:, [[0, 1], [1, 2], [2, 0]]]
        is_between = np.isin(nodes[:, :3], ends[np.isin(nodes[:, 3:], self.skin.inner_corners)]).all(axis=1)
        longest = np.linalg.norm(np.diff(points[ends], axis=2), axis=-1).max(axis=(1, 2))
        return np.union1d(self.skin.inner_corners, nodes[is_between & (2 * self.areas < _SLIVER * longest**2)])

    @property
    def named(self) -> list[str]:
        """The groups that a case may choose."""
        return [name for name in self.groups if not self.is_solid or name.startswith("solid_")]

    def group(self, name: str, key: str) -> Group:
        alike = (group for other, group in self.groups.items() if other.lower() == name.lower())
        found = self.groups.get(name) or next(alike, None)
        if found is None or not (len(found.nodes) or len(found.polygons) or len(found.cells)):
            self._refuse(key, f"the group {name!r} is {'missing' if found is None else 'empty'}.")
        return found

    def chosen(self, choice: Faces, key: str) -> Ints:
        """The faces that meet all of its conditions. It may be none only for a support on a line or a point."""
        is_chosen = self._by_shape(choice)[self.skin.nodes].all(axis=1)
        if choice.group:
            is_chosen &= np.any([self.in_group(self.group(name, key)) for name in choice.group], axis=0)
        if choice.face:
            if unknown := set(choice.face) - set(self.labels.tolist()):
                refuse(f"{key}.face", f"there is no face {min(unknown)} on the outside. `borelife inspect` lists them.")
            is_chosen &= np.isin(self.labels, choice.face)
        if choice.radius is not None:  # a flat face may have all its corners on the circle
            is_chosen &= np.abs(self.skin.normals[:, 0] @ direction_of(choice)) < 0.3
        return self.skin.faces[is_chosen]

    def chosen_faces(self, choice: Faces, key: str) -> Ints:
        if not len(faces := self.chosen(choice, key)):
            self._refuse(key, "no face of the part's outside meets these conditions.")
        return faces

    def loaded_faces(self, choice: Faces, key: str) -> Ints:
        """Only whole facets are taken, so a small region of a large face would bear its load on a few slivers."""
        rows = self.skin.rows(faces := self.chosen_faces(choice, key))
        if choice.within_radius is None and choice.box is None:
            return faces
        others = np.setdiff1d(np.flatnonzero(np.isin(self.labels, self.labels[rows])), rows)
        if choice.group:
            others = others[np.any([self.in_group(self.group(name, key))[others] for name in choice.group], axis=0)]
        places = shape_functions(TRIANGLE, FACE_POINTS)[0] @ self.split.mesh.points[self.skin.nodes[others]]
        missed = self.areas[others] @ self._meets(choice, places.reshape(-1, 3), False).reshape(-1, 3).mean(axis=1)
        if (share := self.areas[rows].sum() / (self.areas[rows].sum() + missed)) < _LEAST_COVERED:
            refuse(
                key,
                f"its conditions cut across a face, and the mesh's whole triangles cover only {100 * share:.0f} % of "
                "the region. Model that region as a face of its own, such as a bolt's spot face.",
            )
        return faces

    def chosen_nodes(self, choice: Faces, key: str) -> Ints:
        """Of groups that hold lines or points."""
        named = np.concatenate([Group().nodes, *(self.group(name, key).nodes for name in choice.group)])
        if not len(nodes := np.flatnonzero(np.isin(self.split.sources, named) & self._by_shape(choice))) or choice.face:
            self._refuse(key, "no face or node of the part meets these conditions.")
        return nodes

    def in_group(self, group: Group) -> Flags:
        if len(group.polygons):
            return self._on_polygons(group.polygons)
        sources = self.split.sources[self.skin.nodes]
        has_middles = np.isin(sources[:, 3:], group.nodes).any()  # some programs list the corners alone
        return np.asarray((np.isin(sources, group.nodes) | (sources < 0))[:, : 6 if has_middles else 3].all(axis=1))

    def described(self) -> list[dict[str, Any]]:
        order = np.argsort(self.labels, kind="stable")
        labels, starts = np.unique(self.labels[order], return_index=True)
        return [
            {"face": label} | described(self.facets, rows)
            for label, rows in zip(labels.tolist(), np.split(order, starts[1:]), strict=True)
        ]

    def _by_shape(self, choice: Faces) -> Flags:
        """[node]. The middle of a straight edge lies off a curved face, and so counts as on it."""
        points = self.split.mesh.points
        return self._meets(choice, points, np.isin(np.arange(len(points)), self.split.mesh.cells[:, :4]))

    def _meets(self, choice: Faces, points: Floats, is_corner: Flags | bool) -> Flags:
        tolerance, arms = 1e-5 * self.split.mesh.size, points - (choice.through or (0, 0, 0))
        distance = np.linalg.norm(np.cross(arms, direction_of(choice)), axis=1)
        meets = np.ones(len(points), dtype=bool)
        if choice.radius is not None:
            meets &= np.abs(distance - choice.radius) < choice.radius * np.where(is_corner, RADIUS_TOLERANCE, 0.15)
        if choice.within_radius is not None:
            meets &= distance < choice.within_radius * (1 + RADIUS_TOLERANCE)
        if choice.plane_at is not None:
            meets &= np.abs(points @ direction_of(choice) - choice.plane_at) < 10 * tolerance
        if choice.box is not None:
            low, high = np.sort(choice.box, axis=0)
            meets &= ((points > low - tolerance) & (points < high + tolerance)).all(axis=1)
        return meets

    def _on_polygons(self, polygons: Ints) -> Flags:
        (triples, ranks), keys = self._triples, _as_keys(polygons[:, _TRIPLES].reshape(-1, 3))
        places, is_on = triples.searchsorted(keys).clip(0, len(triples) - 1), np.zeros(len(triples), dtype=bool)
        is_on[places[triples[places] == keys]] = True
        return is_on[ranks]

    @cached_property
    def _triples(self) -> tuple[np.ndarray, Ints]:
        """The keys of the skin's faces in order, and each face's place among them."""
        return np.unique(_as_keys(self.split.sources[self.skin.nodes[:, :3]]), return_inverse=True)

    def _refuse(self, key: str, complaint: str) -> NoReturn:
        listed = f"Its groups are: {', '.join(self.named[:40])}." if self.named else "It has no groups."
        refuse(key, f"{complaint} {listed} `borelife inspect` shows them and the faces.")


def _as_keys(triples: Ints) -> np.ndarray:
    """One number for three nodes in any order. Two triples share one by a chance of 1e-19."""
    return np.sort(triples, axis=1).astype(np.uint64) @ np.array(
        [0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 1], dtype=np.uint64
    )
