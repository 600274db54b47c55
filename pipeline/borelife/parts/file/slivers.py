"""Small fillets whose stress a mesh hides.

A fillet that is far smaller than the elements beside and below it is as stiff as they are, and its stress may come out
40 % low. It would then be no hot spot, and never be meshed more finely.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from borelife.hotspots.spot import HotSpot
from borelife.parts.file.facets import Facets, rows_by_number
from borelife_geometry.files import Refinement
from borelife_geometry.model import EDGES, Floats, Mesh

_SLIVER = 2.5  # the length of the cells at a node over that of its facets
_HIDDEN = 0.5  # of the highest stress: a fillet that shows less is no rival
_RIVAL, _GROWTH = 0.85, 0.455  # of the highest, once it is raised as a sharp corner's would be on smaller cells


def hidden_peaks(facets: Facets, mesh: Mesh, heights: Floats, spots: Mapping[str, HotSpot]) -> Iterator[Refinement]:
    """At the highest point of each such face."""
    highest = max((spot.height for spot in spots.values() if spot.converges), default=np.inf)
    nodes, is_sharp = mesh.face_nodes(facets.skin.faces), np.isin(facets.skin.nodes, facets.skin.edges)
    for rows in rows_by_number(facets.labels):
        shown = np.where(is_sharp[rows, :3], 0, heights[nodes[rows, :3]])
        if shown.max() < _HIDDEN * highest:
            continue
        top = nodes[rows, :3].flat[shown.argmax()]
        corners = mesh.points[nodes[rows][(nodes[rows] == top).any(axis=1), :3]]
        size = float(np.median(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1)))
        ends = mesh.points[mesh.cells[np.flatnonzero(mesh.cells == top) // 10][:, EDGES]]
        ratio = np.median(np.linalg.norm(ends[:, :, 0] - ends[:, :, 1], axis=-1).max(axis=1)) / size
        if ratio > _SLIVER and shown.max() * (ratio / 2) ** _GROWTH > _RIVAL * highest:
            x, y, z = mesh.points[top].tolist()
            yield Refinement((x, y, z), 0.5 * size, 1.2 * size)
