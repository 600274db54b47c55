"""Compiled loops that later runs load without Numba, whose start takes a third as long as a block's whole run.

Such a loop allocates nothing, takes numbers, C-contiguous arrays and tuples of them, and gives at most a number. It
leaves the interpreter's lock to other threads, and may call the other loops of its own module.
"""

import ctypes
import hashlib
import os
import struct
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial, update_wrapper
from pathlib import Path
from typing import Any

import numpy as np
from llvmlite import binding as llvm

from borelife.basics.cache import usual_place
from borelife.basics.files import replacing

Kind = str | tuple["Kind", ...]  # a number's code, such as "d"; an array's, with its count of axes, such as "d2"

ENTRY = "borelife_loop"
_PROTOTYPE = ctypes.CFUNCTYPE(ctypes.c_bool, ctypes.POINTER(ctypes.c_double), ctypes.c_char_p)
_IS_TESTED = sys.platform == "linux"  # a linker that misses a symbol ends the process, so elsewhere Numba does the work
_LOCK = threading.Lock()


class Loop:
    def __init__(self, kernel: Callable[..., Any], fastmath: bool = False) -> None:
        update_wrapper(self, kernel)
        self.kernel, self.fastmath, self.returned = kernel, fastmath, kernel.__annotations__["return"]
        self.source = Path(kernel.__code__.co_filename)
        self.digest = _digest(self.source)  # now, as an upgrade may replace the file while this process runs
        self._versions: dict[Kind, Callable[..., Any]] = {}

    def __call__(self, *arguments: Any) -> Any:
        if (kinds := _kind(arguments)) not in self._versions:
            with _LOCK:
                self._versions[kinds] = self._versions.get(kinds) or _version(self, kinds)
        return self._versions[kinds](*arguments)


standalone = Loop
rounded_freely = partial(Loop, fastmath=True)  # its sums may be regrouped, and it must meet no NaN or infinity


def _kind(argument: Any) -> Kind:
    if isinstance(argument, np.ndarray):
        if not (argument.flags.c_contiguous and argument.dtype.isnative):
            raise ValueError("a compiled loop takes only contiguous arrays")
        return f"{argument.dtype.char}{argument.ndim}"
    if isinstance(argument, tuple):
        return tuple(map(_kind, argument))
    return "?" if isinstance(argument, bool) else "q" if isinstance(argument, int | np.integer) else "d"


def _words(arguments: tuple[Any, ...]) -> Iterator[Any]:
    """Of eight bytes each. An array is its address, and then its shape."""
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            yield from (argument.ctypes.data, *argument.shape)
        else:
            yield from _words(argument) if isinstance(argument, tuple) else (argument,)


def _format(kind: Kind) -> str:
    """Of the words, for `struct`."""
    if isinstance(kind, tuple):
        return "".join(map(_format, kind))
    return "Q" + "q" * int(kind[1:]) if kind[1:] else "d" if kind == "d" else "q"


def _version(loop: Loop, kinds: Kind) -> Callable[..., Any]:
    if not _IS_TESTED or not (code := _machine_code(loop, kinds)):
        from borelife.basics.machine_code import by_numba

        return by_numba(loop)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), this_machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    entry, words = _PROTOTYPE(engine.get_function_address(ENTRY)), struct.Struct(_format(kinds))

    def call(*arguments: Any, _owner: object = engine) -> Any:
        if not entry(outcome := ctypes.c_double(), words.pack(*_words(arguments))):
            raise RuntimeError(f"the compiled loop {loop.kernel.__name__} failed")
        return loop.returned and loop.returned(outcome.value)

    return call


def _machine_code(loop: Loop, kinds: Kind) -> bytes:
    """Empty if it cannot do without Numba. A stored one starts with a digest of itself and of its sources."""
    variant = hashlib.sha256(repr((loop.source, kinds, _processor(), llvm.llvm_version_info)).encode()).hexdigest()[:16]
    places = [folder / f"{loop.source.stem}.{loop.kernel.__name__}-{variant}.o" for folder in _folders(loop.source)]
    for place in places:
        with suppress(OSError):
            stored = place.read_bytes()
            if stored[:32] == hashlib.sha256(loop.digest + stored[32:]).digest():
                return stored[32:]

    from borelife.basics.machine_code import machine_code

    try:
        code = machine_code(loop, kinds)
    except Exception:  # Numba then runs it in its own way, or says what is wrong with it
        return b""
    for place in places:
        with suppress(OSError):
            with replacing(place) as scratch:
                scratch.write_bytes(hashlib.sha256(loop.digest + code).digest() + code)
            break
    return code


def _folders(source: Path) -> list[Path]:
    """What is found there is run, so the shared temporary folder is no place for it."""
    folders = [source.parent / "__pycache__"]
    with suppress(RuntimeError):  # a user without a home
        folders.append(usual_place() / "borelife" / "loops")
    return [Path(chosen)] if (chosen := os.environ.get("NUMBA_CACHE_DIR")) else folders


@cache
def _digest(source: Path) -> bytes:
    sources = source, Path(__file__), Path(__file__).with_name("machine_code.py")
    return hashlib.sha256(b"".join(each.read_bytes() for each in sources)).digest()


def this_machine() -> Any:
    cpu, features = _processor()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    reloc = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(cpu, features, opt=3, reloc=reloc, codemodel="jitdefault", jit=True)


@cache
def _processor() -> tuple[str, str]:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    with suppress(RuntimeError):
        return llvm.get_host_cpu_name(), llvm.get_host_cpu_features().flatten()
    return "generic", ""
