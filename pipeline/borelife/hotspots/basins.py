"""Heights on a graph, parted by the summit to which each vertex climbs."""

import numpy as np

from borelife_geometry.model import Floats, Ints


def climbed_to(heights: Floats, links: Ints) -> Ints:
    """For each vertex, the summit at which the way over each one's highest neighbour ends. `links` are [link, 2]."""
    by_rank = np.argsort(heights, kind="stable")
    ranks = np.argsort(by_rank)
    highest = ranks.copy()
    np.maximum.at(highest, links.ravel(), ranks[links[:, ::-1]].ravel())
    return followed(by_rank[highest])


def followed(onward: Ints) -> Ints:
    """Where each one ends up, if each leads to the one named in its place."""
    while (onward != (further := onward[onward])).any():
        onward = further
    return onward
