"""Telling the user which stage has started."""

import logging
from collections.abc import Callable
from functools import cache

COMPILING = "borelife.basics.compiled"  # the logger that tells of it

Progress = Callable[[str], None]


def silently(stage: str) -> None:
    """For a caller who does not want to be told."""


@cache
def say_compiling() -> None:
    """Once, why this run is slower: on standard error, unless the caller has set up logging."""
    logging.getLogger(COMPILING).warning("compiling inner loops, which later runs take from a cache")
