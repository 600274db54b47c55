"""Whatever is wrong with a user's file ends in one message."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from borelife.basics.errors import InputError
from borelife.readers.grid import CORNERS, Grid, Unreadable
from borelife_geometry.session import GmshMissingError, MeshingError


@contextmanager
def reading(path: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, GmshMissingError, MemoryError):
        raise
    except Unreadable as error:
        raise InputError(f"{path}: {error}. Mend it, or export it again.") from None
    except MeshingError as error:
        raise InputError(f"{path}: cannot be used, as {error}. Mend it, or export it again.") from None
    except Exception as error:  # a damaged file can raise anything in a library
        cause = f"{type(error).__name__}: {str(error)[:120]}"
        raise InputError(f"{path}: is damaged, or is no {path.suffix} file ({cause}). Export it again.") from None


def checked(grid: Grid) -> Grid:
    if not grid.blocks or grid.points.shape[1] != 3:
        raise Unreadable("holds no solid elements, and shells, beams and plane models cannot be rated")
    for block in grid.blocks:
        if block.max() >= len(grid.points) or block[:, : CORNERS[block.shape[1]]].min() < 0:
            raise Unreadable("has an element with a corner that does not exist")
    if not (np.abs(grid.points) < 1e12).all():
        raise Unreadable("has a node whose place is no number, or is out of all bounds")
    return grid
