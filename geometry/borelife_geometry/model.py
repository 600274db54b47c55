"""What a part hands on: a mesh with named surfaces and zones, its supports, its loads and its symmetry."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]
Vector = tuple[float, float, float]

# The corners that nodes 4 to 9 of a tetrahedron lie between, as VTK, CalculiX and scikit-fem number them.
EDGES = np.array([[0, 1], [1, 2], [0, 2], [0, 3], [1, 3], [2, 3]])
# Its faces in CalculiX's order, anticlockwise from outside: three corners, then the middles of 01, 12 and 20.
FACES = np.array([[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]])


@dataclass(frozen=True, eq=False)
class Mesh:
    """Curved 10-node tetrahedra, in mm. Face k of cell c has the number 4 c + k."""

    points: Floats  # [node, xyz]
    cells: Ints  # [cell, 10]

    def face_nodes(self, faces: Ints) -> Ints:
        """The six nodes of each face."""
        return self.cells[faces[:, None] // 4, FACES[faces % 4]]

    def boundary(self) -> Ints:
        """The faces that belong to one cell only."""
        corners = np.sort(self.cells[:, FACES[:, :3]].reshape(-1, 3), axis=1)
        order = np.lexsort(corners.T)
        twins = (corners[order[1:]] == corners[order[:-1]]).all(axis=1)
        return np.sort(order[~(np.append(twins, False) | np.append(False, twins))])


@dataclass(frozen=True)
class Axis:
    origin: Vector
    direction: Vector  # of unit length


@dataclass(frozen=True, eq=False)
class Zone:
    """A stretch of surface that gets a hot spot and a life of its own."""

    sides: tuple[Ints, ...]  # its faces: one group, or one for each face of a wall
    ring: Axis | None = None  # given where the zone is a surface of revolution that a crack may follow round

    @property
    def faces(self) -> Ints:
        return np.concatenate(self.sides)


@dataclass(frozen=True)
class Support:
    """A surface that cannot move along the given axes (0, 1, 2 for x, y, z)."""

    surface: str
    axes: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Pressure:
    """Unit pressure on the part of a surface that lies below a level in z: −inf is dry, +inf wholly wet.

    A step in pressure makes the surface stress jump, which no real seal does. So the stress is reported as if the
    pressure fell over `edge_width` mm; the load itself keeps its step.
    """

    surface: str
    levels: Floats  # [instant, sector]
    edge_width: float = 0


@dataclass(frozen=True, eq=False)
class Model:
    """A part under unit load, ready to solve.

    With `sectors` = n the mesh is half a sector, 0 ≤ ϑ ≤ π / n about z, of a part that has n mirror planes; its two
    cut faces belong to no surface. With None the mesh is the whole part.

    `shaft_angles`, in degrees, is given for a part that turns under its load. It has one entry for each instant and
    spans one sector: a sector later, each sector bears what the next one did.
    """

    mesh: Mesh
    surfaces: Mapping[str, Ints]
    zones: Mapping[str, Zone]
    supports: tuple[Support, ...]
    pressures: tuple[Pressure, ...]
    depth_limit: float  # how deep below a hot spot its wall is taken to reach, at most
    sectors: int | None = None
    shaft_angles: Floats | None = None
