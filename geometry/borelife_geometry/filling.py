"""Filling a user's solids with quadratic tetrahedra, by one means after another until one serves.

Coarse facets of a thin curved wall or a narrow gap cross, and gmsh then fills nothing, though the solid is sound.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

import numpy as np
from scipy.spatial import KDTree

from borelife_geometry.crossings import crossing
from borelife_geometry.curving import nodes_of
from borelife_geometry.model import Floats, Ints
from borelife_geometry.session import Gmsh, UnfilledError, with_options
from borelife_geometry.tetrahedra import LEAST_JACOBIAN, TETRAHEDRON_10, generated, is_filled

Places = Floats  # [place, 4]: an element's centre and its median edge

_TRIANGLE = 2
_SHRINK, _GROWTH = 0.6, 0.35  # of a troubled element's size; and of the size with the distance from it
_MOST_ROUNDS, _MOST_UNFOLDINGS = 14, 3
_MOST_FACETS = 150_000
_FLAT = 1e-6  # a straight cell's inscribed over its circumscribed sphere, scaled so that a regular one has 1
_MESH_ADAPT, _HXT = 1, 10
_OTHER_MESHERS: tuple[dict[str, float], ...] = (
    {},
    {"Mesh.Algorithm": _MESH_ADAPT, "Mesh.MeshSizeFactor": 0.93},
    {"Mesh.Algorithm3D": _HXT, "Mesh.MeshSizeFactor": 0.8},
)
_GMSH_ALONE = {
    "Mesh.LcIntegrationPrecision": 1e-9,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.MeshSizeFromCurvature": 0,
    "Mesh.MeshSizeFromPoints": 1,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeMin": 0,
    "Mesh.OptimizeThreshold": 0.3,
}


class _TooFineError(UnfilledError):
    """Another mesher would need as many facets."""


def fill_with_care(gmsh: Gmsh) -> None:
    """Mesh the open model at the sizes that are set, where a plain try has failed or has folded its cells."""
    failures: list[UnfilledError] = []
    for options in *_OTHER_MESHERS, _GMSH_ALONE:
        if options is not _GMSH_ALONE and failures and isinstance(failures[-1], _TooFineError):
            continue
        try:
            with with_options(gmsh, {"Mesh.ElementOrder": 1, **options}):
                return _fill_unfolded(gmsh, 0 if options is _GMSH_ALONE else _MOST_ROUNDS)
        except UnfilledError as failure:
            failures.append(failure)
    raise failures[0]


def _fill_unfolded(gmsh: Gmsh, most_rounds: int) -> None:
    """Make the elements smaller where curving folds them, for as long as that helps. The rest can be made straight."""
    places = _fill_uncrossed(gmsh, np.empty((0, 4)), most_rounds)
    folded, flat = _curve(gmsh)
    for _ in range(min(most_rounds, _MOST_UNFOLDINGS)):
        if not len(folded):
            break
        with suppress(UnfilledError):
            finer = _fill_uncrossed(gmsh, np.concatenate([places, folded]), most_rounds)
            still_folded, still_flat = _curve(gmsh)
            if (len(still_flat), len(still_folded)) < (len(flat), len(folded)):
                places, folded, flat = finer, still_folded, still_flat
                continue
        _fill_uncrossed(gmsh, places, most_rounds)  # back to the better mesh
        folded, flat = _curve(gmsh)
        break
    if len(flat):
        raise UnfilledError(f"its elements come out flat {_near(flat)}")


def _fill_uncrossed(gmsh: Gmsh, places: Places, most_rounds: int) -> Places:
    """Make the facets smaller at `places`, and wherever else they cross. Returns all the places."""
    for _ in range(most_rounds + 1):
        gmsh.model.mesh.clear()
        with _smaller_at(gmsh, places):
            if not len(crossed := _mesh_faces(gmsh)):
                _fill_one_by_one(gmsh)
                return places
        if len(_facets(gmsh, [-1])) + len(crossed) / _SHRINK**2 > _MOST_FACETS:
            raise _TooFineError(f"a wall or gap {_near(crossed)} would need over {_MOST_FACETS:,} facets")
        # Facets that only just missed each other may cross in the next mesh, so the earlier places shrink too.
        places = np.concatenate([places * [1, 1, 1, 0.9], crossed])
    raise UnfilledError(f"its faces touch or cross {_near(crossed)}, even in small facets")


def _near(places: Places) -> str:
    return "near ({:.5g}, {:.5g}, {:.5g}) mm".format(*places[places[:, 3].argmin()])


@contextmanager
def _smaller_at(gmsh: Gmsh, places: Places) -> Iterator[None]:
    if not len(places):
        yield
        return
    least = gmsh.option.getNumber("Mesh.MeshSizeMin")
    tree, nearest_few = KDTree(places[:, :3]), range(1, min(len(places), 6) + 1)

    def size(_dim: int, _tag: int, x: float, y: float, z: float, otherwise: float) -> float:
        distances, nearest = tree.query((x, y, z), k=nearest_few)
        near = zip(distances.tolist(), places[nearest, 3].tolist(), strict=True)
        return float(min(max(otherwise, least), *(_SHRINK * edge + _GROWTH * max(far - edge, 0) for far, edge in near)))

    gmsh.model.mesh.setSizeCallback(size)
    try:
        with with_options(gmsh, {"Mesh.MeshSizeMin": 0}):
            yield
    finally:
        gmsh.model.mesh.removeSizeCallback()


def _mesh_faces(gmsh: Gmsh) -> Places:
    """The facets of one solid that cross each other. Those of two solids may, as each is filled alone."""
    if not generated(gmsh, 2):
        raise UnfilledError(f"gmsh says: {gmsh.logger.getLastError()}")
    points, crossed = nodes_of(gmsh), []
    for solid in gmsh.model.getEntities(3):
        facets = _facets(gmsh, [tag for _, tag in gmsh.model.getBoundary([solid], oriented=False)])
        crossed.append(facets[crossing(points, facets)])
    return _places(points[np.concatenate(crossed)])


def _fill_one_by_one(gmsh: Gmsh) -> None:
    """So that a gap between two solids, however narrow, needs no small elements."""
    solids = gmsh.model.getEntities(3)
    bonds = [tag for _, tag in gmsh.model.getEntities(2) if len(gmsh.model.getAdjacencies(2, tag)[0]) > 1]
    count = len(_facets(gmsh, bonds))
    with with_options(gmsh, {"Mesh.MeshOnlyVisible": 1, "Mesh.MeshOnlyEmpty": 1}):
        for solid in solids:
            gmsh.model.setVisibility(solids, 0)
            gmsh.model.setVisibility([solid], 1)
            is_done = generated(gmsh, 3)
            gmsh.model.setVisibility(solids, 1)
            if not is_done:
                raise UnfilledError(f"gmsh says: {gmsh.logger.getLastError()}")
    if not is_filled(gmsh) or len(_facets(gmsh, bonds)) != count:  # a facet split from one side would loosen its bond
        raise UnfilledError("gmsh could not fill the solids within their facets")


def _curve(gmsh: Gmsh) -> tuple[Places, Places]:
    """Curve the cells. Those that fold, or nearly; and those of them that would be flat if made straight again."""
    mesh = gmsh.model.mesh
    mesh.setOrder(2)
    cells, nodes = mesh.getElementsByType(TETRAHEDRON_10)
    is_flat = mesh.getElementQualities(cells, "gamma") < _FLAT
    is_folded = mesh.getElementQualities(cells, "minSJ") < LEAST_JACOBIAN
    places = _places(nodes_of(gmsh)[nodes.astype(int).reshape(-1, 10)[:, :4]])
    return places[is_folded | is_flat], places[is_flat]


def _facets(gmsh: Gmsh, faces: Sequence[int]) -> Ints:
    nodes = [gmsh.model.mesh.getElementsByType(_TRIANGLE, face)[1] for face in faces]
    return np.concatenate([[], *nodes]).astype(int).reshape(-1, 3)


def _places(corners: Floats) -> Places:
    one, other = np.triu_indices(corners.shape[1], 1)
    edges = np.linalg.norm(corners[:, one] - corners[:, other], axis=-1)
    return np.column_stack([corners.mean(axis=1), np.median(edges, axis=1)])
