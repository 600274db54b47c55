"""The part cut through its hot spot, as triangles, and as a picture."""

import dataclasses
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from borelife.elasticity.field import Field
from borelife.mesh.shapes import TRIANGLE, area_vectors, unit
from borelife.mesh.symmetry import frames, join
from borelife.pictures.chart import Axis, colour_bar
from borelife.pictures.marks import Mark, Patch, Picture, Pixels, Stroke, Text, circle, rectangle, width_of
from borelife.pictures.palette import RED, SCALE, WHITE, levels_of
from borelife.pictures.raster import camera_at, sight_of
from borelife.pictures.slicing import QUARTERS, Slice, remains, section, together
from borelife.result.record import ZoneResult
from borelife_geometry.model import Floats, Ints, Mesh, Model

ELEVATION = math.radians(48)
_WIDTH, _HEIGHT, _ZOOM = 560, 440, 2  # the most that the part takes up, and the dots for each of those pixels
_PLANE = 0.07  # half the side of the critical plane's square, over the part's size


@dataclass(frozen=True, eq=False)
class Cut:
    """Through one hot spot, with the upper part lifted off."""

    spot: Floats
    level: float
    plane: Floats  # the corners of a square in the critical plane, if there is one
    azimuth: float  # from which the hot spot is in plain view


@dataclass(frozen=True, eq=False)
class Cutaway:
    """Of the stored mesh, in a frame whose z is the view's `up`. The whole part is `repeats` of it, turned about z."""

    surface: Slice  # the whole skin, and then the face of each cut
    ends: Ints  # of those groups of triangles
    points: Floats
    normals: Floats
    repeats: int
    cuts: Mapping[str, Cut]  # by zone

    def turned(self, vectors: Floats) -> Floats:
        """Of the whole part."""
        return (vectors @ frames(self.repeats)[::2].swapaxes(1, 2)).reshape(-1, 3)


@dataclass(frozen=True, eq=False, kw_only=True)
class Layer:
    """One way to colour the part."""

    name: str
    caption: str
    values: Floats  # [angle, stored node]; one row where it has no angles
    scale: Axis
    labels: Mapping[str, str]  # of the hot spots, by zone
    palette: np.ndarray = dataclasses.field(default_factory=lambda: SCALE)
    pen: str = RED  # that stands out on the palette
    angles: tuple[float, ...] = ()  # of a whole revolution, in degrees


def cutaway(field: Field, zones: Mapping[str, ZoneResult]) -> Cutaway:
    model, copies = field.model, len(field.stress)
    joined, front = join(model.mesh, model.sectors, copies), model.view.front or (0, -1, 0)
    frame = np.array([np.cross(model.view.up, front), np.negative(front), model.view.up])
    mesh, outside = Mesh(joined.mesh.points @ frame.T, joined.mesh.cells), outer_faces(model)
    nodes, normals, triangles = _skin(mesh, np.concatenate([joined.faces(outside, k) for k in range(copies)]))
    skin, (low, high) = mesh.points[nodes], (pick(mesh.points[:, 2]) for pick in (np.min, np.max))
    reach = _PLANE * np.linalg.norm(np.ptp(skin, axis=0))

    def cut(zone: ZoneResult) -> Cut:
        spot = frame @ np.array(zone.position)
        level = np.clip(spot[2], low + 0.02 * (high - low), high - 1e-4 * (high - low)) + 1e-5 * (high - low)
        # Look from outside at the hot spot's sector, turned a little towards the way its surface faces.
        facing, outward = normals[np.linalg.norm(skin - spot, axis=1).argmin()], math.atan2(spot[1], spot[0])
        turn = math.sin(math.atan2(facing[1], facing[0]) - outward)
        square = np.empty((0, 3)) if zone.normal is None else _square(frame @ zone.normal)
        plane = spot + reach * square
        return Cut(spot, float(level), plane, outward + 0.5 * turn if model.view.front is None else 0.25 - math.pi / 2)

    cuts = {name: cut(zone) for name, zone in zones.items()}
    groups = [Slice(np.column_stack([nodes, nodes]), np.zeros(len(nodes)), triangles)]
    groups += [section(mesh.cells, mesh.points[:, 2] - each.level) for each in cuts.values()]
    surface = together(groups)
    return Cutaway(
        surface=surface,
        ends=np.cumsum([len(group.triangles) for group in groups]),
        points=surface.of(mesh.points),
        normals=np.concatenate([normals, np.tile([0, 0, 1], (len(surface.ends) - len(nodes), 1))]),
        repeats=len(frames(model.sectors)) // copies,
        cuts=cuts,
    )


def outer_faces(model: Model) -> Ints:
    return np.unique(np.concatenate(list(model.surfaces.values())))


def _skin(mesh: Mesh, outside: Ints) -> tuple[Ints, Floats, Ints]:
    """Its points' nodes and normals, and flat triangles. A node on a sharp edge gives a point to each side."""
    faces = mesh.face_nodes(outside)
    normals = unit(area_vectors(mesh.points[faces], TRIANGLE.doflocs)).reshape(-1, 3)
    headings = (4 + np.rint(4 * normals).astype(int)) @ [1, 9, 81]
    _, kept, numbers = np.unique(9**3 * faces.ravel().astype(np.int64) + headings, True, True)
    return faces.ravel()[kept], normals[kept], numbers.reshape(-1, 6)[:, QUARTERS].reshape(-1, 3)


def _square(normal: Floats) -> Floats:
    along = unit(np.cross(normal, [0, 0, 1] if abs(normal[2]) < 0.9 else [1, 0, 0]))
    return rectangle(-1, -1, 1, 1) @ np.array([along, np.cross(normal, along)])


def draw_cutaway(view: Cutaway, layer: Layer) -> Picture:
    """By its first cut. report/turn.js draws the same view."""
    (name, cut), scale, pen = next(iter(view.cuts.items())), layer.scale, layer.pen
    camera = camera_at(cut.azimuth, ELEVATION) * [[1], [-1], [1]]
    skin, face = np.split(view.surface.triangles, view.ends)[:2]
    left = together([remains(skin, view.points[:, 2] - cut.level), remains(face, np.full(len(view.points), -1.0))])
    points, normals = (view.turned(left.of(each)) @ camera.T for each in (view.points, view.normals))
    triangles = (left.triangles + len(left.ends) * np.arange(view.repeats)[:, None, None]).reshape(-1, 3)
    corner, extent = points.min(axis=0), np.ptp(points[:, :2], axis=0)
    zoom = min(np.divide([_WIDTH, _HEIGHT], extent))
    width, height = np.ceil(zoom * extent).astype(int).tolist()

    is_facing = normals[:, 2] > 0
    sight = sight_of(
        _ZOOM * zoom * (points - corner), triangles[is_facing[triangles].any(axis=1)], _ZOOM * width, _ZOOM * height
    )
    shares = sight.of(np.tile(left.of(view.surface.of(layer.values[0])) / (scale.high or 1), view.repeats))
    light = sight.of(0.66 + 0.34 * np.clip(normals @ [-0.3, -0.65, 0.7], 0, 1)).clip(0, 1).astype(np.float32)
    image = sight.image(layer.palette.take(levels_of(shares), axis=0) * light[:, None])

    tall = max(height, 260)
    origin = np.array([20 + (_WIDTH - width) // 2, 20 + (tall - height) // 2])
    spot, plane = (origin + zoom * (each @ camera.T - corner)[..., :2] for each in (cut.spot, cut.plane))
    marks = [
        Pixels((*origin.tolist(), width, height), image),
        *colour_bar(scale, _WIDTH + 40, 0.8 * tall, 0.1 * tall, layer.palette),
    ]
    if len(plane):
        marks += [Patch(plane, pen, 0.25), Stroke(plane, pen, 1.2)]
    return Picture(_WIDTH + 120, tall + 62, (*marks, *_pinned(spot, layer.labels[name], tall + 44, pen)))


def _pinned(spot: Floats, label: str, level: float, pen: str) -> Iterator[Mark]:
    half = width_of(label, 14) / 2 + 6
    middle = min(max(spot[0] + 90, half + 2), _WIDTH + 118 - half)
    foot = np.array([middle, level - 13])
    box = rectangle(middle - half, level - 13, middle + half, level + 13)
    yield from (Stroke(circle(spot, 8), pen, 2), Stroke([spot + 8 * unit(foot - spot), foot], pen, 1.3))
    yield from (Patch(box, WHITE), Stroke(box, pen, 1.3), Text(middle, level, label, size=14))
