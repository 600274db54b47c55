"""A hot spot's measures, on closed-form fields, wherever the part lies and however it is meshed and numbered."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from borelife.cycle.tensors import dyad, transformed
from borelife.elasticity.field import Field
from borelife.fatigue.mean_stress import Cycle, PowerRule
from borelife.hotspots.discovery import Search, discover
from borelife.hotspots.find import find_hot_spots
from borelife.hotspots.spot import Gauge
from borelife.hotspots.terrain import terrain_of
from borelife.mesh.locate import locate
from borelife.methods.similarity.notch import measure_notch
from borelife_geometry.model import EDGES, MIRRORED_NODES, Mesh, Model, Zone

TURN = Rotation.from_rotvec([0.4, -0.9, 0.6]).as_matrix()
AXIS = np.array([0.0, 0, 1])
PATHS = [(1, 3), (1, 5), (2, 3), (2, 6), (4, 5), (4, 6)]  # from a brick's corner 0 to its corner 7


def mapped(counts, place, closed=False):
    """Tetrahedra in the unit cube, carried to `place(u, v, w)`. If `closed`, v = 1 is v = 0."""
    bricks, bits = np.array(list(np.ndindex(*counts))), np.array(list(np.ndindex(2, 2, 2)))
    corners = 2 * (bricks[:, None, None] + bits[[(0, *path, 7) for path in PATHS]]).reshape(-1, 4, 3)
    nodes = np.concatenate([corners, corners[:, EDGES].sum(axis=2) // 2], axis=1)
    nodes[..., 1] %= 2 * counts[1] + (not closed)
    lattice, cells = np.unique(nodes.reshape(-1, 3), axis=0, return_inverse=True)
    points, cells = np.column_stack(place(*(lattice / (2 * np.array(counts))).T)), cells.reshape(-1, 10)
    is_mirrored = np.linalg.det(points[cells[:, 1:4]] - points[cells[:, :1]]) < 0
    cells[is_mirrored] = cells[is_mirrored][:, MIRRORED_NODES]
    return Mesh(points, cells)


def revolved(counts, outline, share=1):
    def place(u, v, w):
        (r, z), angle = outline(u, w), 2 * math.pi * share * v
        return r * np.cos(angle), r * np.sin(angle), z

    return mapped(counts, place, closed=share == 1)


def cylindrical(mesh):
    """r, z and the radial and hoop directions."""
    r = np.linalg.norm(mesh.points[:, :2], axis=1, keepdims=True)
    radial = mesh.points * [1, 1, 0] / r
    return r, mesh.points[:, 2:], radial, np.cross(AXIS, radial)


def field_on(mesh, stress, displacement=None, depth_limit=30):
    model = Model(mesh, {"free": mesh.boundary()}, {}, (), (), depth_limit)
    moves, nothing = 0 * mesh.points if displacement is None else displacement, np.zeros((1, 1, len(stress)))
    return Field(model, moves[None, None], stress[None, None], nothing, nothing * 0)


def elsewhere(field, seed, turn=TURN):
    """Turned, moved by a metre, numbered anew, and rounded to six digits as a .frd file is."""
    mesh, rounded = field.model.mesh, np.vectorize(lambda value: float(f"{value:.5e}"))
    order = np.random.default_rng(seed).permutation(len(mesh.points))
    moved = Mesh(rounded(mesh.points[order] @ turn.T + 1050), np.argsort(order)[mesh.cells])
    stress, moves = transformed(field.stress[0, 0, order], turn), field.displacement[0, 0, order] @ turn.T
    return field_on(moved, rounded(stress), rounded(moves), field.model.depth_limit)


def spots_of(field, recurs=1):
    return list(
        discover(terrain_of(field, Gauge()), {}, Search(5, recurs, np.ones(field.stress.shape[2], dtype=bool)))[
            1
        ].values()
    )


def notch_of(field, recurs=1):
    """Of its one hot spot, under a reversed load that takes the peak to twice the threshold."""
    (spot,) = spots_of(field, recurs)
    return measure_notch(spot.surroundings, 200 / spot.stress_per_load, Cycle(-1, PowerRule(300)), 100, 4)


def assert_alike(found, expected):
    assert found.kt == pytest.approx(expected.kt, rel=0.02)
    assert found.gradient == pytest.approx(expected.gradient, rel=0.05)
    assert found.theta == pytest.approx(expected.theta, rel=0.1)  # which moves a limit by under 1 %


def lame(around, share=1, swell=lambda z: 1):
    """A ring of radii 10 and 20, and 8 long. Where it swells, the stress has a peak along the axis."""
    mesh = revolved((5, around, 4), lambda u, w: (10 + 10 * u**1.5, 8 * w), share)
    r, z, radial, hoop = cylindrical(mesh)
    stress = (1 + 400 / r**2) * dyad(hoop, hoop) + (1 - 400 / r**2) * dyad(radial, radial)
    return field_on(mesh, swell(z) * stress, radial * (r + 400 / r) - 0.5 * z * AXIS)


def bar(stress, along=2):
    mesh = mapped((3, along, 3), lambda u, v, w: (6 * u, 8 * v, 6 * w))
    return field_on(mesh, stress(*mesh.points.T)[:, None] * [0, 1, 0, 0, 0, 0])


def grooved(around, kind, share=1):
    """A hollow shaft with a groove down to a radius of 15, where the stress peaks. Its cells are long and thin."""

    def outline(u, w):
        z = 8 * np.sinh(4 * w - 2) / math.sinh(2)
        return 8 + u * (1.7 - 0.7 * u) * (9 - 2 * np.exp(-(z**2) / 8)), z

    mesh = revolved((4, around, 6), outline, share)
    r, z, radial, hoop = cylindrical(mesh)
    size = np.exp((r - 15 - 2 * (1 - np.exp(-(z**2) / 8))) / 2.5) * (0.3 + 0.7 * np.exp(-(z**2) / 8))
    direction = {"pulled": dyad(AXIS, AXIS), "twisted": 2 * dyad(hoop, AXIS), "swollen": dyad(hoop, hoop)}[kind]
    return field_on(mesh, size * direction, radial * (kind != "twisted") + z * AXIS + 20 * AXIS)


def test_lames_ring_has_its_closed_form_measures():
    notch = notch_of(lame(12))
    assert notch.kt == pytest.approx(5 / 3, rel=0.01)
    assert notch.gradient == pytest.approx(0.16, rel=0.05)


@pytest.mark.parametrize("seed", range(3))
def test_a_level_ridge_gives_the_same_under_any_numbering(seed):
    assert_alike(notch_of(elsewhere(lame(12), seed)), notch_of(lame(12)))


@pytest.mark.parametrize("turn", [np.eye(3), TURN], ids=["moved", "turned"])
@pytest.mark.parametrize("share", [1 / 2, 1 / 4])
def test_a_peak_on_two_planes_of_symmetry_is_measured_as_in_the_whole_part(share, turn):
    field = lame(6, share, swell=lambda z: 1 - z**2 / 200)
    lean = 1 + 0.05 * field.model.mesh.points[:, :1] / np.linalg.norm(field.model.mesh.points[:, :2], axis=1)[:, None]
    field = replace(field, stress=field.stress * lean)
    notch = notch_of(field)
    assert (notch.kt, notch.gradient) == pytest.approx((5 / 3, 0.16), rel=0.05)
    assert_alike(notch_of(elsewhere(field, 0, turn)), notch)


def test_a_bent_bar_is_measured_alike_on_its_face_and_at_its_edge():
    on_face = notch_of(bar(lambda x, y, z: 10 - x))
    on_edge = bar(lambda x, y, z: 10 - x - 0.002 * z - 0.01 * (y - 4) ** 2)
    assert spots_of(on_edge)[0].position == pytest.approx((0, 4, 0))
    assert (on_face.gradient, on_face.equivalent_length) == pytest.approx((0.1, 6), rel=0.05)
    assert_alike(notch_of(on_edge), on_face)
    assert_alike(notch_of(elsewhere(on_edge, 0)), on_face)


def test_on_an_edge_the_gradient_is_the_steepest():
    skew = bar(lambda x, y, z: 10 - 0.8 * x - 0.6 * z - 0.01 * (y - 4) ** 2)
    assert notch_of(skew).gradient == pytest.approx(0.1, rel=1e-3)


@pytest.mark.parametrize("kind", ["pulled", "twisted", "swollen"])
def test_a_ring_notch_is_seen_whatever_the_direction_of_the_stress(kind):
    coarse = notch_of(grooved(8, kind))
    assert coarse.equivalent_length == pytest.approx(2 * math.pi * 15, rel=0.01)
    assert coarse.gradient == pytest.approx(0.4, rel=0.05)
    assert_alike(notch_of(elsewhere(grooved(15, kind), 0)), coarse)


@pytest.mark.parametrize(("share", "recurs", "rings"), [(1 / 2, 1, 1), (1 / 4, 1, 1), (1 / 4, 4, 1), (1 / 4, 8, 2)])
def test_a_ring_is_whole_in_a_model_that_ends_at_planes_of_symmetry(share, recurs, rings):
    notch = notch_of(grooved(4, "pulled", share), recurs)
    assert notch.equivalent_length == pytest.approx(rings * 2 * math.pi * 15, rel=0.01)


def test_a_smooth_twisted_shaft_is_stressed_all_round():
    mesh = revolved((2, 10, 2), lambda u, w: (5 + 10 * u, 40 * w))
    r, _, _, hoop = cylindrical(mesh)
    notch = notch_of(field_on(mesh, 2 * r * dyad(hoop, AXIS)))
    assert notch.gradient == pytest.approx(1 / 15, rel=0.02)
    assert notch.equivalent_length == pytest.approx(2 * math.pi * 15, rel=0.02)


def test_a_hoop_stress_makes_no_ring_of_a_plain_bore_or_outside():
    inside = lame(12)
    r, _, _, hoop = cylindrical(inside.model.mesh)
    for field in inside, field_on(inside.model.mesh, r * dyad(hoop, hoop)):
        assert spots_of(field)[0].surroundings.ring == 0


def test_a_zone_tells_how_far_a_neighbours_flank_rises_above_its_peak():
    field = bar(lambda x, y, z: np.interp(y, [0, 4, 6, 8], [9, 3, 4, 2]) - x / 10 - (z - 3) ** 2 / 100, along=8)
    faces = field.model.surfaces["free"]
    is_near = field.model.mesh.points[field.model.mesh.face_nodes(faces), 1].mean(axis=1) < 2
    zones = {"near": Zone((faces[is_near],)), "far": Zone((faces[~is_near],))}
    spots = find_hot_spots(terrain_of(replace(field, model=replace(field.model, zones=zones)), Gauge()))
    assert [(spot.stress_per_load, spot.flank) for spot in spots.values()] == [(9, 1), (4, 1.5)]


def test_two_summits_on_one_element_are_one_hot_spot():
    field = bar(lambda x, y, z: 1 + 0 * x)
    for corner, size in ((0, 4, 2), 3), ((0, 4, 4), 2.9):
        field.stress[0, 0, np.isclose(field.model.mesh.points, corner).all(axis=1), 1] = size
    assert [spot.stress_per_load for spot in spots_of(field)] == [3]


def test_points_are_found_in_cells_that_bulge_by_more_than_their_width():
    mesh = revolved((4, 8, 4), lambda u, w: (20 + u, w))
    r, angle, z = np.random.default_rng(0).uniform([20.1, 0, 0], [20.9, 2 * math.pi, 1], (300, 3)).T
    points = np.column_stack([r * np.cos(angle), r * np.sin(angle), z])
    found = locate(mesh, points)
    assert found.clearance.min() > -1e-6
    assert np.einsum("pn,pni->pi", found.weights, mesh.points[found.nodes]) == pytest.approx(points)


def test_a_plateau_nearly_as_high_does_not_lend_the_top_its_steeper_section():
    mesh = mapped((20, 6, 8), lambda u, v, w: (80 * u, 80 * v, 10 * w))
    x, y, z = mesh.points.T
    to_top, bump = 1 / (1 + np.exp((58 - x) / 1.5)), np.exp(-(((x - 68) / 5) ** 2) - ((y - 40) / 8) ** 2)
    surface = (
        99 * (1 - 0.2 * (y / 40 - 1) ** 4) * (1 - 0.2 * np.exp(-x / 4)) * (1 - 0.2 * np.exp(x / 2 - 40)) + 2 * bump
    )
    stress = surface * (to_top * (0.8 + 0.02 * z) + (1 - to_top) * np.exp(z / 2 - 5))
    spot = spots_of(field_on(mesh, stress[:, None] * [1, 0, 0, 0, 0, 0]))[0]
    assert spot.position[0] == pytest.approx(68, abs=2)
    assert -spot.surroundings.slope / spot.stress_per_load == pytest.approx(0.02, rel=0.1)
