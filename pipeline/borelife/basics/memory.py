"""Sparing a process of our own the cost of fresh pages, which is a tenth of a run."""

import ctypes
import os
import sys

_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8  # glibc's names for its settings


def keep_memory() -> None:
    """All threads then share one heap, which keeps what is freed. Only glibc can be told so.

    A user who has tuned it keeps their own settings.
    """
    if "glibc.malloc" in os.environ.get("GLIBC_TUNABLES", "") or any(name.startswith("MALLOC_") for name in os.environ):
        return
    if sys.platform == "linux" and hasattr(libc := ctypes.CDLL(None), "gnu_get_libc_version"):
        for setting, value in (_MMAP_MAX, 0), (_TRIM_THRESHOLD, 2**31 - 1), (_ARENA_MAX, 1):
            libc.mallopt(setting, value)
