"""Sparing a process of our own the cost of fresh pages, which is a fifth of a run."""

import ctypes
import os
import sys
import threading
from collections.abc import Callable

_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8  # glibc's names for its settings
_STEP, _MOST_STEPS = 2**23, 32  # bytes; together a little less than a usual block's solve takes
_IS_COLD = threading.Event()


def keep_memory() -> None:
    """All threads then share one heap, which keeps what is freed. Only glibc can be told so.

    A user who has tuned it keeps their own settings.
    """
    if "glibc.malloc" in os.environ.get("GLIBC_TUNABLES", "") or any(name.startswith("MALLOC_") for name in os.environ):
        return
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "gnu_get_libc_version"):
        for setting, value in (_MMAP_MAX, 0), (_TRIM_THRESHOLD, 2**31 - 1), (_ARENA_MAX, 1):
            libc.mallopt(setting, value)
        _IS_COLD.set()


def warm_memory(until: Callable[[], bool]) -> None:
    """Use a wait to have the system hand out the pages that the solve will need, if the heap will keep them."""
    import numpy as np

    held: list[object] = []
    while _IS_COLD.is_set() and len(held) < _MOST_STEPS and not until():
        held.append(np.ones(_STEP // 8))
    _IS_COLD.clear()
