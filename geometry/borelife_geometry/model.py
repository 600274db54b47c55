"""What a part hands on: a mesh with named surfaces and zones, its supports, its loads and its symmetry."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, Protocol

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
MIRRORED_NODES = np.array([0, 2, 1, 3, 6, 5, 4, 7, 9, 8])  # this order turns it inside out


@dataclass(frozen=True, eq=False)
class Mesh:
    """Curved 10-node tetrahedra, in mm. Face k of cell c has the number 4 c + k."""

    points: Floats  # [node, xyz]
    cells: Ints  # [cell, 10]

    def face_nodes(self, faces: Ints) -> Ints:
        """The six nodes of each face."""
        return self.cells.take(faces[:, None] // 4 * 10 + FACES.take(faces % 4, axis=0))

    @cached_property
    def size(self) -> float:
        """Its largest extent along an axis."""
        return float(max(np.ptp(along) for along in self.points.T))

    def twins(self) -> tuple[Ints, Ints]:
        """The faces that two cells share, as the one and as the other numbers them."""
        return self._twins

    @cached_property
    def _twins(self) -> tuple[Ints, Ints]:
        a, b, c = self.cells[:, FACES[:, :3]].reshape(-1, 3).T.astype(np.int64)
        low, high = np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)
        sides = np.unique(high * len(self.points) + a + b + c - low - high, return_inverse=True)[1]
        order = np.argsort(keys := sides * len(self.points) + low, kind="stable")
        first = np.flatnonzero(np.diff(keys[order]) == 0)
        return order[first], order[first + 1]

    def boundary(self) -> Ints:
        """The faces that belong to one cell only."""
        return np.delete(np.arange(4 * len(self.cells)), np.concatenate(self.twins()))


class Ring(Protocol):
    """A notch that runs round in a closed line, which a crack may follow."""

    def carried(self, points: Floats, angles: Floats) -> Floats:
        """Where points [point, xyz] of one cross-section lie after each angle round it, as [point, angle, xyz]."""


@dataclass(frozen=True)
class Axis:
    """The ring of a surface of revolution."""

    origin: Vector
    direction: Vector  # of unit length

    def carried(self, points: Floats, angles: Floats) -> Floats:
        sideways = np.cross(self.direction, points - self.origin)[:, None]
        inward = np.cross(self.direction, sideways)
        return points[:, None] + np.sin(angles)[:, None] * sideways + (1 - np.cos(angles))[:, None] * inward


@dataclass(frozen=True, eq=False)
class Zone:
    """A stretch of surface that gets a hot spot and a life of its own."""

    sides: tuple[Ints, ...]  # its faces: one group, or one for each face of a wall
    ring: Ring | None = None
    count: int | None = None  # how often its hot spot recurs in the part; by default once in each sector
    stands_alone: bool = False  # no neighbour's flank reaches into it, so its highest point is its hot spot
    is_weld: bool = False  # a weld's notch, rounded by the 1 mm of the effective notch stress method
    skirts: tuple[Ints, ...] = ()  # more of its faces, where the model is too untrue to seek a hot spot

    @property
    def faces(self) -> Ints:
        return np.concatenate(self.sides)

    @property
    def cover(self) -> Ints:
        return np.concatenate([*self.sides, *self.skirts])


@dataclass(frozen=True, eq=False)
class Support:
    """A surface that cannot move along the given axes (0, 1, 2 for x, y, z)."""

    surface: str
    axes: tuple[int, ...]
    nodes: Ints | None = None  # of a line or of points, in place of the surface's; only in a whole part


@dataclass(frozen=True)
class Course:
    """How the load of one unit solve varies over the cycle.

    A swing is a sine between `ratio` and 1 that lags by `phase` degrees, or follows a `column` of the history. An
    instant is one of a row of them that make up the cycle. A static solve does not scale with the case's load.
    """

    kind: Literal["swing", "instant", "static"] = "swing"
    ratio: float | None = None  # by default the case's
    phase: float = 0
    column: str | int | None = None


@dataclass(frozen=True, eq=False)
class Pressure:
    """A pressure on the part of a surface that lies below a level along `up`: −inf is dry, +inf wholly wet.

    A step in pressure makes the surface stress jump, which no real seal does. So the stress is reported as if the
    pressure fell over `edge_width` mm; the load itself keeps its step.
    """

    surface: str
    levels: Floats  # [solve, sector]
    edge_width: float = 0
    up: Vector = (0, 0, 1)
    size: float | Floats = 1  # in MPa per unit load; it too may be [solve, sector]
    ends: Floats | None = None  # [solve, sector]: above the level it falls linearly, to 0 at these


@dataclass(frozen=True)
class Force:
    """In N per unit load, spread evenly over a surface of the whole part.

    With `at`, the traction varies linearly over the surface, so that it equals the force acting at that point. One that
    `is_mirrored` acts on the side x > 0, and its mirror image on the other.
    """

    surface: str
    total: Vector
    at: Vector | None = None
    is_mirrored: bool = False
    solve: int = 0  # the one that it acts in
    moment: Vector = (0, 0, 0)  # in N·mm per unit load, beside that of the force


@dataclass(frozen=True, eq=False)
class Leaning:
    """A rigid piston in each sector's bore, pushed sideways. The bores run along z."""

    surface: str
    radius: float
    axes: Floats  # [sector, xy], in the whole part
    forces: Floats  # [solve, sector, xy], in N per unit load and in the whole part's frame
    at: Floats  # [solve, sector]: the height at which each force acts
    low: Floats  # [solve, sector]: the height from which the wall guides the piston
    high: float  # and up to which
    edge_width: float = 0  # as a pressure's

    def pressure(self, points: Floats, solve: int, sector: int) -> Floats:
        """In MPa per unit load, at points [..., xyz] of the whole part, as if the contact went on below `low`.

        Over the guided length L, with e from its middle to the force F, the wall takes the line load

            q(z) = F / L + 12 F e (z − z_middle) / L³

        and on the side where the piston bears, the pressure 2 |q| cos θ / (π r). That is a wall which yields evenly; a
        real piston loads the ends of L harder.
        """
        low = self.low[solve, sector]
        length, middle = self.high - low, (self.high + low) / 2
        line = 1 / length + 12 * (self.at[solve, sector] - middle) * (points[..., 2] - middle) / length**3
        toward = (points[..., :2] - self.axes[sector]) @ self.forces[solve, sector] / self.radius
        return np.maximum(2 * line * toward / (np.pi * self.radius), 0)


@dataclass(frozen=True, eq=False)
class Shaft:
    """A uniform traction on a central hole along z: t = mean + twist e_z × x, in MPa per unit load."""

    surface: str
    mean: Floats  # [solve, xy]
    twist: Floats  # [solve]

    def traction(self, points: Floats) -> Floats:
        """[solve, point, xyz], at points [point, xyz] of the whole part."""
        return np.pad(self.mean, ((0, 0), (0, 1)))[:, None] + np.multiply.outer(self.twist, np.cross([0, 0, 1], points))


@dataclass(frozen=True)
class Spin:
    """About z."""

    speed: float  # in rad/s
    densities: tuple[float, ...]  # in t/mm³: the part's own, and then each insert's


@dataclass(frozen=True)
class Swelling:
    """An insert's free strain in x and y, which stands for a press fit. It grows from 0 over a lead-in along z."""

    insert: str
    strain: float
    lead_in: tuple[float, float]  # the heights where that starts and ends

    def shares(self, mesh: Mesh) -> Floats:
        """[node], and linear within each cell."""
        shares = np.interp(mesh.points[:, 2], self.lead_in, [0, 1])
        shares[mesh.cells[:, 4:]] = shares[mesh.cells[:, EDGES]].mean(axis=-1)
        return shares


@dataclass(frozen=True)
class Detail:
    """A square cut that is worth a picture of its own."""

    caption: str
    centre: Vector
    right: Vector
    up: Vector
    reach: float  # from the centre to each side


@dataclass(frozen=True)
class View:
    """How the part is best shown: cut through its hot spot at right angles to `up`, and seen from above."""

    up: Vector = (0, 0, 1)
    front: Vector | None = None  # the side that it is seen from; by default the hot spot's
    details: tuple[Detail, ...] = ()


@dataclass(frozen=True, eq=False)
class Model:
    """A part under unit load, ready to solve.

    With `sectors` = n the mesh is half a sector, 0 ≤ ϑ ≤ π / n about z, of a part that has n mirror planes; its two
    cut faces belong to no surface. With 1 it is the side x ≥ 0 of a part with one mirror plane, and with None the whole
    part. Only these two can bear `forces`, which need not be symmetric.

    There is one unit solve for each of the `courses`, of which only the last may be static. `shaft_angles`, in degrees,
    is given for a part that turns under its load. It has one entry for each instant and spans one sector: a sector
    later, each sector bears what the next one did.
    """

    mesh: Mesh
    surfaces: Mapping[str, Ints]
    zones: Mapping[str, Zone]
    supports: tuple[Support, ...]
    pressures: tuple[Pressure, ...]
    depth_limit: float  # how deep below a hot spot its wall is taken to reach, at most
    sectors: int | None = None
    shaft_angles: Floats | None = None
    forces: tuple[Force, ...] = ()
    inserts: Mapping[str, Ints] = field(default_factory=dict)  # by name, the cells of each other material, bonded
    view: View = field(default_factory=View)
    courses: tuple[Course, ...] = (Course(),)
    leanings: tuple[Leaning, ...] = ()
    shaft: Shaft | None = None
    bonds: tuple[str, ...] = ()  # the surfaces that lie against another material
    spin: Spin | None = None  # it acts in the static solve
    swelling: Swelling | None = None  # likewise

    def held_nodes(self, support: Support) -> Ints:
        return (
            np.unique(self.mesh.face_nodes(self.surfaces[support.surface])) if support.nodes is None else support.nodes
        )

    def fixed(self) -> Flags:
        """[node, xyz]: the displacements that the supports hold."""
        fixed = np.zeros(self.mesh.points.shape, dtype=bool)
        for support in self.supports:
            fixed[np.ix_(self.held_nodes(support), np.array(support.axes))] = True
        return fixed

    @cached_property
    def bodies(self) -> Ints:
        """For each cell: 0 in the part's own material, and k in its k-th insert."""
        bodies = np.zeros(len(self.mesh.cells), dtype=int)
        for body, cells in enumerate(self.inserts.values(), 1):
            bodies[cells] = body
        return bodies
