"""Where on the surface each zone's stress peaks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from borelife.basics.standalone import standalone
from borelife.elasticity.field import Field
from borelife.mesh.skin import Skin
from borelife.mesh.symmetry import shared_numbers
from borelife_geometry.model import Flags, Floats, Ints

# How far a summit must rise above the way to a higher one, as a share of its height.
_SHOULDER, _CLEAR = 0.01, 0.05
_LEVEL = 0.02  # a point this little below a summit, and on the same hill, is as good as the summit
# As shares of the largest value on its side: a summit below the first must be clear, and one below the second is none.
_LOW, _SIGNIFICANCE = 0.85, 0.5
CAP, _RIVAL = 0.04, 0.8  # as shares of a summit's height: how far down its top reaches, and its lowest rival

_LINKS = np.array([[0, 3], [3, 1], [1, 4], [4, 2], [2, 5], [5, 0], [3, 4], [4, 5], [5, 3]])  # within a 6-node face


@dataclass(frozen=True, eq=False)
class Relief:
    """A stress on the surface of all copies, as heights on a graph."""

    numbers: Ints  # [copy, node] to the graph's vertices
    heights: Floats
    links: Ints  # [link, 2]

    @cached_property
    def _graph(self) -> tuple[Ints, Ints]:
        """Each vertex's neighbours, as in SciPy's CSR."""
        pairs = self.links.ravel().astype(np.int32), self.links[:, ::-1].ravel().astype(np.int32)
        graph = sparse.csr_array((np.ones(self.links.size, bool), pairs), shape=(len(self.heights),) * 2)
        return graph.indptr, graph.indices

    @cached_property
    def is_overlooked(self) -> Flags:
        """[vertex]: a neighbour is higher."""
        ends = self.heights[self.links]
        return np.bincount(self.links[ends < ends[:, ::-1]], minlength=len(self.heights)) > 0

    def summit(self, sides: Sequence[Ints], strictness: float = 1, ripple: float = 0) -> tuple[int, int]:
        """The copy and node of a zone's highest local maximum, or of its highest point if it has none."""
        summits = [top for nodes in sides if (top := self._summit_of_side(nodes, strictness, ripple)) is not None]
        if not summits:
            return self.highest(sides)
        best = max(summits, key=self.heights.__getitem__)
        copy, node = np.argwhere(self.numbers == best)[0]
        return int(copy), int(node)

    def doubt(self, sides: Sequence[Ints], error: float = 0, ripple: float = 0) -> float:
        """How far the summit's height would jump if another mesh made a shoulder a summit, or a summit a shoulder.

        A rise may be a ripple as far as the stress's relative `error` goes, and the other choice has that error too.
        `ripple` is that with which the summit was chosen.
        """
        choices = [self.summit(sides, k) for k in (1, 0.4, 1.8)] + [self.summit(sides, ripple=min(error, _CLEAR))]
        choices = [self.summit(sides, ripple=ripple)] * bool(ripple) + choices
        chosen, *rivals = (self.heights[self.numbers[choice]] for choice in choices)
        return float((1 + error) * np.abs(np.array(rivals) - chosen).max())

    def highest(self, sides: Sequence[Ints]) -> tuple[int, int]:
        nodes = np.concatenate(sides)
        copy, place = np.divmod(np.argmax(self.heights[self.numbers[:, nodes]]), len(nodes))
        return int(copy), int(nodes[place])

    def caps(self, sides: Sequence[Ints], copy: int, node: int) -> Iterator[tuple[int, Ints, float]]:
        """The top of a summit's hill, then those of its zone's next lower ones: each with its copy and its level."""
        nodes, own = np.unique(np.concatenate(sides)), self.numbers[copy, node]
        numbers = self.numbers[:, nodes]
        shares = self.heights[numbers] / self.heights[own]
        others = np.unique(numbers[(shares > _RIVAL) & (shares <= 1) & ~self.is_overlooked[numbers]])
        is_taken = np.zeros(len(self.heights), dtype=bool)
        for top in own, *others[np.argsort(-self.heights[others])]:
            if is_taken[top]:
                continue
            level = (1 - CAP) * self.heights[top]
            hill = self._hill(top, level)
            is_new = not (hill & is_taken).any() and self.heights[hill].max() <= (1 + _LEVEL) * self.heights[top]
            is_taken |= hill
            if top == own or is_new:
                its = copy if top == own else int(np.argwhere(numbers == top)[0, 0])
                yield its, nodes[hill[numbers[its]]], level

    def _summit_of_side(self, nodes: Ints, strictness: float, ripple: float) -> int | None:
        vertices = np.unique(self.numbers[:, nodes])
        vertices = vertices[np.argsort(-self.heights[vertices])]
        highest = vertices[0]  # a candidate even on a slope, as its summit may lie just over the border
        for top in vertices[~self.is_overlooked[vertices] | (vertices == highest)]:
            share = self.heights[top] / self.heights[highest]
            prominence = max(_CLEAR if share < _LOW else _SHOULDER, _SHOULDER + ripple)
            if share >= _SIGNIFICANCE and self._stands_alone(top, prominence, strictness):
                return int(top)
        return None

    def _stands_alone(self, top: int, prominence: float, strictness: float) -> bool:
        hill = self._hill(top, (1 - strictness * prominence) * self.heights[top])
        return bool(self.heights[hill].max() <= (1 + _LEVEL / strictness) * self.heights[top])

    def _hill(self, top: int, level: float) -> Flags:
        """[vertex]: what is reached from a top without passing below a level."""
        is_reached = np.zeros(len(self.heights), dtype=bool)
        _flood(self._graph, self.heights > level, top, np.empty(len(self.heights), int), is_reached)
        return is_reached


@standalone
def _flood(graph: tuple[Ints, Ints], is_open: Flags, start: int, waiting: Ints, is_reached: Flags) -> None:
    starts, neighbours = graph
    waiting[0], is_reached[start], count = start, True, int(is_open[start])
    while count:
        count, here = count - 1, waiting[count - 1]
        for other in neighbours[starts[here] : starts[here + 1]]:
            if is_open[other] and not is_reached[other]:
                waiting[count], is_reached[other], count = other, True, count + 1


def relief_of(field: Field, skin: Skin, values: Floats) -> Relief:
    numbers = shared_numbers(field.model.mesh.points, field.model.sectors, len(field.stress), closed=True)
    heights = np.empty(numbers.max() + 1)
    heights[numbers] = values
    return Relief(numbers, heights, numbers[:, skin.nodes[:, _LINKS]].reshape(-1, 2))
