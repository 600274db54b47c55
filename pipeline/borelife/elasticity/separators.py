"""Nested dissection of the graph of a mesh's corners, in compiled code.

METIS has no wheel for Windows. A node's side is 0 or 1, or it is in the separator, or outside the piece at hand.
"""

import numpy as np
from scipy import sparse

from borelife.basics.standalone import standalone
from borelife_geometry.model import EDGES, Ints, Mesh

Graph = tuple[Ints, Ints]  # the starts and the neighbours, as in SciPy's CSR
Work = tuple[Ints, Ints, Ints, Ints]  # room for `_straighten`

_BETWEEN, _OUTSIDE = 2, 3
_SMALLEST_PIECE = 40  # nodes
_LARGE, _MANY_TRIES, _FEW_TRIES = 0.03, 8, 2  # the cuts of pieces with that share of the nodes cost the most


def node_ranks(mesh: Mesh) -> Ints:
    """A middle node goes with the earlier end of its edge."""
    ranks = corner_ranks(mesh, _SMALLEST_PIECE // 4)
    ranks[mesh.cells[:, 4:]] = np.minimum(*ranks[mesh.cells[:, EDGES]].transpose(2, 0, 1))
    return ranks


def corner_ranks(mesh: Mesh, smallest_piece: int = _SMALLEST_PIECE) -> Ints:
    """For each node that is a corner: a separator ranks after the two pieces that it parts (George 1973)."""
    ends = np.full((len(mesh.points), 2), -1, np.int32)
    ends[mesh.cells[:, 4:]] = mesh.cells[:, EDGES]
    corners, edges = np.unique(ends[ends[:, 0] >= 0], return_inverse=True)
    pairs = edges.ravel(), edges.reshape(-1, 2)[:, ::-1].ravel()
    joins = sparse.csr_array((np.ones(edges.size, bool), pairs), shape=(len(corners),) * 2)
    count, ranks, own = len(corners), np.zeros(len(mesh.points), dtype=int), np.zeros(len(corners), dtype=int)
    graph, work = (joins.indptr.astype(np.uint32), joins.indices.astype(np.uint32)), np.empty((3, 2 * count + 3), int)
    sides, pieces = np.full((2, count), _OUTSIDE), np.zeros((count + 1, 2), int)
    _dissect(graph, smallest_piece, np.arange(count), pieces, sides, (work[0], work[1], work[2], np.empty(3, int)), own)
    ranks[corners] = own
    return ranks


@standalone
def _dissect(graph: Graph, smallest: int, nodes: Ints, pieces: Ints, both: Ints, work: Work, ranks: Ints) -> None:
    """`pieces` are the stretches of `nodes` that are still to be parted. `both` holds the sides tried, and the best."""
    sides, best = both[0], both[1]
    pieces[0, 1], waiting, rank = len(nodes), 1, 0
    while waiting:
        waiting, rank = waiting - 1, rank - 1
        start, piece = pieces[waiting, 0], nodes[pieces[waiting, 0] : pieces[waiting, 1]]
        tries = 0 if len(piece) <= smallest else _MANY_TRIES if len(piece) > _LARGE * len(nodes) else _FEW_TRIES
        least, seed = np.inf, 0
        for node in piece:
            best[node], ranks[node] = _BETWEEN, rank
        for attempt in range(tries):  # every other one starts from the far end of the one before
            seed = _grow(graph, piece, sides, seed if attempt % 2 else piece[attempt * len(piece) // tries], work[1])
            cost = _straighten(graph, piece, sides, work)
            for node in piece:
                best[node], sides[node] = sides[node] if cost < least else best[node], _OUTSIDE
            least = min(least, cost)
        place = 0
        for side in range(2):
            first = place
            for k in range(first, len(piece)):
                if best[piece[k]] == side:
                    piece[place], piece[k], place = piece[k], piece[place], place + 1
            if place > first:
                pieces[waiting, 0], pieces[waiting, 1], waiting = start + first, start + place, waiting + 1


@standalone
def _cost(first: int, second: int, between: int) -> float:
    return (between + 0.1) / (first * second) if 4 * min(first, second) >= max(first, second) > 0 else np.inf


@standalone
def _grow(graph: Graph, piece: Ints, sides: Ints, seed: int, queue: Ints) -> int:
    """Part the piece at the best front of a breadth-first search. Gives the node that this reaches last."""
    starts, neighbours = graph
    for node in piece:
        sides[node] = 1
    tail, unseen = 0, 0
    least, front = np.inf, (0, len(piece))
    for head in range(len(piece)):
        if head == tail:
            while sides[seed] != 1:  # the piece falls apart
                seed, unseen = piece[unseen], unseen + 1
            queue[tail], sides[seed], tail = seed, 0, tail + 1
        for other in neighbours[starts[queue[head]] : starts[queue[head] + 1]]:
            if sides[other] == 1:
                queue[tail], sides[other], tail = other, 0, tail + 1
        cost = _cost(head + 1, len(piece) - tail, tail - head - 1)
        if cost < least:
            least, front = cost, (head + 1, tail)
    for place in range(front[0], len(piece)):
        sides[queue[place]] = _BETWEEN if place < front[1] else 1
    return queue[len(piece) - 1]


@standalone
def _straighten(graph: Graph, piece: Ints, sides: Ints, work: Work) -> float:
    """Push the separator into each side in turn, for as long as its cost falls (Ashcraft and Liu 1994). Gives that.

    A push moves the node that draws the fewest others in. It goes on a while beyond its best, and is then taken back.
    """
    starts, neighbours = graph
    draws, between, trail, counts = work
    side, idle, least = 0, 0, np.inf
    while idle < 2:
        counts[0] = counts[1] = counts[2] = 0
        for node in piece:
            if sides[node] == _BETWEEN:
                between[counts[2]], draws[node] = node, 0
                for other in neighbours[starts[node] : starts[node + 1]]:
                    draws[node] += sides[other] == 1 - side
            counts[sides[node]] += 1
        least, steps, kept, idle = _cost(counts[0], counts[1], counts[2]), 0, 0, idle + 1
        while counts[2] and steps - kept < 20 + 3 * counts[2]:
            best = 0
            for place in range(counts[2]):
                if draws[between[place]] < draws[between[best]]:
                    best = place
            node, counts[2], counts[side] = between[best], counts[2] - 1, counts[side] + 1
            between[best], sides[node], trail[steps], steps = between[counts[2]], side, node, steps + 1
            for drawn in neighbours[starts[node] : starts[node + 1]]:
                if sides[drawn] == 1 - side:
                    between[counts[2]], sides[drawn], draws[drawn] = drawn, _BETWEEN, 0
                    counts[2], counts[1 - side], trail[steps], steps = (
                        counts[2] + 1,
                        counts[1 - side] - 1,
                        drawn,
                        steps + 1,
                    )
                    for other in neighbours[starts[drawn] : starts[drawn + 1]]:
                        draws[drawn] += sides[other] == 1 - side
                        draws[other] -= 1
            cost = _cost(counts[0], counts[1], counts[2])
            if cost < least:
                least, kept, idle = cost, steps, 0
        for step in range(steps - 1, kept - 1, -1):
            sides[trail[step]] = _BETWEEN if sides[trail[step]] == side else 1 - side
        side = 1 - side
    return least
