"""Where on the surface each zone's stress peaks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from borelife.elasticity.field import Field
from borelife.mesh.skin import Skin
from borelife.mesh.symmetry import shared_numbers
from borelife_geometry.model import Floats, Ints

_LEAST_PROMINENCE = 0.015  # as a share of a summit's height
_SIGNIFICANCE = 0.5  # a summit below this share of the largest value on its side is a ripple in an idle region

_LINKS = np.array([[0, 3], [3, 1], [1, 4], [4, 2], [2, 5], [5, 0], [3, 4], [4, 5], [5, 3]])  # within a 6-node face


@dataclass(frozen=True, eq=False)
class Relief:
    """The envelope on the surface of all copies, as heights on a graph."""

    numbers: Ints  # [copy, node] to the graph's vertices
    heights: Floats
    noise: Floats  # a summit that rises less than this above the way to a higher one is none
    links: Ints  # [link, 2]

    def summit(self, sides: Sequence[Ints], strictness: float = 1) -> tuple[int, int]:
        """The copy and node of a zone's highest local maximum, or of its highest point if it has none."""
        ends = self.heights[self.links]
        overlooked = np.r_[self.links[ends[:, 0] < ends[:, 1], 0], self.links[ends[:, 1] < ends[:, 0], 1]]
        tops: list[int] = []
        for nodes in sides:
            vertices = self.numbers[:, nodes]
            significant = self.heights[vertices] >= _SIGNIFICANCE * self.heights[vertices].max()
            tops += np.setdiff1d(vertices[significant], overlooked).tolist()
        for top in sorted(tops, key=lambda vertex: -self.heights[vertex]):
            if self._stands_alone(top, strictness):
                copy, node = np.argwhere(self.numbers == top)[0]
                return int(copy), int(node)
        return self.highest(sides)

    def doubt(self, sides: Sequence[Ints]) -> float:
        """How far the summit's height would jump if another mesh made a shoulder a summit, or a summit a shoulder."""
        chosen, *rivals = (self.heights[self.numbers[self.summit(sides, k)]] for k in (1, 0.5, 1.4))
        return float(np.abs(np.array(rivals) - chosen).max())

    def highest(self, sides: Sequence[Ints]) -> tuple[int, int]:
        nodes = np.concatenate(sides)
        copy, place = np.divmod(np.argmax(self.heights[self.numbers[:, nodes]]), len(nodes))
        return int(copy), int(nodes[place])

    def _stands_alone(self, top: int, strictness: float) -> bool:
        level = self.heights[top] - strictness * max(self.noise[top], _LEAST_PROMINENCE * self.heights[top])
        links = self.links[(self.heights[self.links] > level).all(axis=1)]
        graph = sparse.coo_array((np.ones(len(links)), tuple(links.T)), shape=(len(self.heights),) * 2)
        hills = connected_components(graph, directed=False)[1]
        return bool(self.heights[hills == hills[top]].max() <= self.heights[top])


def relief_of(field: Field, skin: Skin) -> Relief:
    numbers = shared_numbers(field.model.mesh.points, field.model.sectors, len(field.stress), closed=True)
    heights, noise = np.empty((2, numbers.max() + 1))
    heights[numbers] = field.envelope
    noise[numbers] = np.take_along_axis(field.noise, field.first_principal.argmax(axis=1, keepdims=True), axis=1)[:, 0]
    return Relief(numbers, heights, noise, numbers[:, skin.nodes[:, _LINKS]].reshape(-1, 2))
