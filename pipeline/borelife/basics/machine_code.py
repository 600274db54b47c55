"""Making a standalone loop's machine code: Numba compiles it behind a C function, and LLVM writes that out."""

import ctypes
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from numba.extending import typeof_impl

from borelife.basics.compiled import compiled, inner
from borelife.basics.standalone import ENTRY, Kind, Loop, this_machine

_OPTIONS: dict[str, Any] = {"error_model": "numpy"}
# Numba counts the references to what it has allocated. A loop that allocates nothing never reaches this.
_NEVER_CALLED = "define void @NRT_MemInfo_call_dtor(i8* %memory) { ret void }"
_SOURCE = """
def entry(outcome, {words}):
    try:
        {kept}loop{arguments}
    except Exception:
        return False
    return True
"""


def machine_code(loop: Loop, kinds: Kind) -> bytes:
    """Empty if it calls on Numba's own libraries, as it may under another version of that."""
    words: dict[str, Any] = {}
    arguments, kept = _spelt(kinds, words), "outcome[0] = " * bool(loop.kernel.__annotations__["return"])
    names = {"carray": numba.carray, "loop": loop}
    exec(_SOURCE.format(words=", ".join(words), kept=kept, arguments=arguments), names)
    signature = numba.boolean(numba.types.CPointer(numba.float64), *words.values())
    function = numba.cfunc(signature, **_OPTIONS)(names["entry"])
    module = llvm.parse_assembly(function.inspect_llvm())
    module.link_in(llvm.parse_assembly(_NEVER_CALLED))
    module.get_function(function.native_name).name = ENTRY
    wanted = [each.name for each in (*module.functions, *module.global_variables) if each.is_declaration]
    if all(name.startswith("llvm.") or hasattr(ctypes.CDLL(None), name) for name in wanted):
        return this_machine().emit_object(module)
    return b""


@cache
def by_numba(loop: Loop) -> Callable[..., Any]:
    return compiled(loop.kernel, nogil=True, fastmath=loop.fastmath, **_OPTIONS)


def _spelt(kind: Kind, words: dict[str, Any]) -> str:
    """An argument in terms of the C function's own, whose types are added to `words`."""

    def word(of_type: Any) -> str:
        words[name := f"word_{len(words)}"] = of_type
        return name

    if isinstance(kind, tuple):
        return f"({''.join(_spelt(each, words) + ', ' for each in kind)})"
    number = numba.from_dtype(np.dtype(kind[0]))
    if len(kind) == 1:
        return word(number)
    start = word(numba.types.CPointer(number))
    return f"carray({start}, ({''.join(word(numba.int64) + ', ' for _ in range(int(kind[1:])))}))"


@cache
def _callee(loop: Loop) -> Any:
    return inner(loop.kernel, fastmath=loop.fastmath, **_OPTIONS)


typeof_impl.register(Loop)(lambda loop, _: numba.typeof(_callee(loop)))
