"""Making a standalone loop's machine code: Numba compiles it behind a C function, and LLVM writes that out."""

import ctypes
import itertools
import struct
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, typeof_impl

from borelife.basics.compiled import compiled, inner
from borelife.basics.standalone import ENTRY, Kind, Loop, this_machine

_SYMBOL_TABLE = 2  # ELF's type for that section
_OPTIONS: dict[str, Any] = {"error_model": "numpy"}
# Numba counts the references to what it has allocated. A loop that allocates nothing never reaches this.
_NEVER_CALLED = "define void @NRT_MemInfo_call_dtor(i8* %memory) { ret void }"


def machine_code(loop: Loop, kinds: Kind) -> bytes:
    """Empty if it calls on a library that only Numba loads, such as its own or Intel's vector functions."""
    signature = types.boolean(types.CPointer(types.float64), types.CPointer(types.int64))
    function = numba.cfunc(signature, **_OPTIONS)(_entry(loop, _type_of(kinds)))
    module = llvm.parse_assembly(function.inspect_llvm())
    module.link_in(llvm.parse_assembly(_NEVER_CALLED))
    module.get_function(function.native_name).name = ENTRY
    code, library = this_machine().emit_object(module), ctypes.CDLL("libm.so.6")  # which brings the C library along
    return code if all(hasattr(library, name) for name in _undefined(code)) else b""


def _undefined(code: bytes) -> Iterator[str]:
    """The symbols that a 64-bit ELF object leaves to the linker. LLVM adds some that its module does not declare."""
    table, count = struct.unpack_from("=40xQ12xH", code)
    sections = list(struct.iter_unpack("=4xI16xQQI20x", code[table : table + 64 * count]))
    _, start, size, link = next(section for section in sections if section[0] == _SYMBOL_TABLE)
    for name, section in struct.iter_unpack("=I2xH16x", code[start : start + size]):
        if name and not section:
            yield code[sections[link][1] + name :].partition(b"\0")[0].decode()


@cache
def by_numba(loop: Loop) -> Callable[..., Any]:
    return compiled(loop.kernel, nogil=True, fastmath=loop.fastmath, **_OPTIONS)


def _entry(loop: Loop, arguments: Any) -> Callable[[Any, Any], bool]:
    """It says whether the loop ended well, as C knows no exceptions."""

    def unpack(context: Any, builder: Any, _: Any, given: Any) -> Any:
        words = (builder.load(cgutils.gep(builder, given[0], place)) for place in itertools.count())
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
