"""Loops that Numba compiles and runs. They may allocate, unlike `standalone` ones, but take longer to load."""

from collections.abc import Callable
from typing import Any

from numba import njit  # noqa: TID251
from numba.core import event

from borelife.basics.progress import say_compiling


class _Notice(event.Listener):  # type: ignore[misc]
    def on_start(self, start: Any) -> None:
        if start.data["dispatcher"].py_func.__module__.startswith("borelife."):
            say_compiling()

    def on_end(self, end: Any) -> None:
        pass


event.register("numba:compile", _Notice())


def compiled(kernel: Callable[..., Any], **options: bool | str) -> Callable[..., Any]:
    """By Numba, at its first call. For Numba's `options`, decorate with `partial(compiled, nogil=True)`.

    The machine code is kept beside the source or in the user's home. Where neither can be written, each process
    compiles anew: Numba runs what it finds in its cache, so the shared temporary folder is no place for that.
    """
    try:
        return njit(kernel, cache=True, **options)
    except RuntimeError:  # "no locator available"
        return njit(kernel, **options)


def inner(kernel: Callable[..., Any], **options: bool | str) -> Callable[..., Any]:
    """For other compiled code to call, and not Python."""
    return njit(kernel, no_cpython_wrapper=True, no_cfunc_wrapper=True, **options)
