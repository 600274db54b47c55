"""Making a standalone loop's machine code: Numba compiles it behind a C function, and LLVM writes that out."""

import ctypes
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, typeof_impl

from borelife.basics.compiled import compiled, inner
from borelife.basics.standalone import ENTRY, Kind, Loop, this_machine

_OPTIONS: dict[str, Any] = {"error_model": "numpy"}
# Numba counts the references to what it has allocated. A loop that allocates nothing never reaches this.
_NEVER_CALLED = "define void @NRT_MemInfo_call_dtor(i8* %memory) { ret void }"


def machine_code(loop: Loop, kinds: Kind) -> bytes:
    """Empty if it calls on Numba's own libraries, as it may under another version of that."""
    signature = types.boolean(types.CPointer(types.float64), types.CPointer(types.int64))
    function = numba.cfunc(signature, **_OPTIONS)(_entry(loop, _type_of(kinds)))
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


def _entry(loop: Loop, arguments: Any) -> Callable[[Any, Any], bool]:
    """It says whether the loop ended well, as C knows no exceptions."""

    def unpack(context: Any, builder: Any, _: Any, given: Any) -> Any:
        words = (builder.load(cgutils.gep(builder, given[0], place)) for place in count())
        return _value(context, builder, arguments, words)

    unpacked, gives_a_number = intrinsic(lambda _, words: (arguments(words), unpack)), loop.returned is not None

    def entry(outcome: Any, words: Any) -> bool:
        try:
            found = loop(*unpacked(words))
            if gives_a_number:
                outcome[0] = found
        except Exception:
            return False
        return True

    return entry


def _type_of(kind: Kind) -> Any:
    if isinstance(kind, tuple):
        return types.Tuple([_type_of(each) for each in kind])
    number = numba.from_dtype(np.dtype(kind[0]))
    return types.Array(number, int(kind[1:]), "C") if kind[1:] else number


def _value(context: Any, builder: Any, of_type: Any, words: Iterator[Any]) -> Any:
    """LLVM's instructions for one argument, from its words. Numba's `carray` would double the time to compile."""
    if isinstance(of_type, types.BaseTuple):
        return context.make_tuple(builder, of_type, [_value(context, builder, each, words) for each in of_type])
    if isinstance(of_type, types.Float):
        return builder.bitcast(next(words), context.get_value_type(of_type))
    if not isinstance(of_type, types.Array):
        return context.cast(builder, next(words), types.int64, of_type)
    array = cgutils.create_struct_proxy(of_type)(context, builder)
    array.data, shape = builder.inttoptr(next(words), array.data.type), [next(words) for _ in range(of_type.ndim)]
    array.itemsize = context.get_constant(types.intp, context.get_abi_sizeof(context.get_data_type(of_type.dtype)))
    strides, items = list[Any](), context.get_constant(types.intp, 1)
    for length in reversed(shape):
        strides, items = [builder.mul(items, array.itemsize), *strides], builder.mul(items, length)
    array.nitems, array.shape, array.strides = items, *(cgutils.pack_array(builder, each) for each in (shape, strides))
    return array._getvalue()


@cache
def _callee(loop: Loop) -> Any:
    return inner(loop.kernel, fastmath=loop.fastmath, **_OPTIONS)


typeof_impl.register(Loop)(lambda loop, _: numba.typeof(_callee(loop)))
