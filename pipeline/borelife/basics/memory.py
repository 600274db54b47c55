"""Sparing a process of our own the cost of fresh pages, which is a tenth of a run."""

import ctypes
import mmap
import platform

_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8  # glibc's names for its settings
_LARGE_PAGES = 2**30  # bytes of the heap. They take no memory until they are used


def keep_memory() -> None:
    """All threads then share one heap of large pages, which keeps what is freed. Only glibc can be told so."""
    if platform.libc_ver()[0] != "glibc":
        return
    libc = ctypes.CDLL(None)
    for setting, value in (_MMAP_MAX, 0), (_TRIM_THRESHOLD, 2**31 - 1), (_ARENA_MAX, 1):
        libc.mallopt(setting, value)
    libc.malloc.restype = ctypes.c_void_p
    if start := libc.malloc(ctypes.c_size_t(_LARGE_PAGES)):
        libc.madvise(ctypes.c_void_p(start - start % mmap.PAGESIZE), ctypes.c_size_t(_LARGE_PAGES), mmap.MADV_HUGEPAGE)
        libc.free(ctypes.c_void_p(start))
