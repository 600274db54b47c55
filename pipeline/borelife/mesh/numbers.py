"""Arrays of the numbers of nodes, faces or cells."""

import numpy as np

from borelife_geometry.model import Ints


def distinct(numbers: Ints) -> Ints:
    """As `np.unique`, in a tenth of its time where the numbers are many and lie close together."""
    if not numbers.size:
        return np.zeros(0, dtype=int)
    least = int(numbers.min())
    return least + np.flatnonzero(np.bincount(numbers.ravel() - least))
