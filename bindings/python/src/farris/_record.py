"""Copies the library's records and arrays into Python objects."""

from ctypes import POINTER, byref, c_char, c_char_p, c_double, c_int32, c_int64, c_uint64, string_at
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._abi import Handle, call, create, decode

_TYPES: dict[int, tuple[str, Any]] = {
    1: ("record_integers", c_int64),
    2: ("record_reals", c_double),
    3: ("record_texts", c_char_p),
}


def copy_array(pointer: Any, count: int) -> NDArray[Any]:
    if count == 0:
        return np.empty(0, pointer._type_)
    return np.ctypeslib.as_array(pointer, (count,)).copy()


def copy_texts(pointer: Any, count: int) -> list[str]:
    return [decode(pointer[i]) for i in range(count)]


def buffer_text(buffer: Handle) -> str:
    data, size = POINTER(c_char)(), c_uint64()
    call("buffer_data", buffer, byref(data), byref(size))
    return decode(string_at(data, size.value))


def fields(record: Handle) -> dict[str, Any]:
    """Lists of numbers become arrays, and lists of text become lists."""
    keys, count = POINTER(c_char_p)(), c_uint64()
    call("record_keys", record, byref(keys), byref(count))
    return {decode(key): _field(record, key) for key in keys[: count.value]}


def describe(name: str, *arguments: object) -> dict[str, Any]:
    """Makes a call whose last output is a record."""
    return fields(create("record", name, *arguments))


def _field(record: Handle, key: bytes) -> Any:
    kind, is_list, count = c_int32(), c_int32(), c_uint64()
    call("record_type", record, key, byref(kind), byref(is_list))
    getter, item = _TYPES[kind.value]
    values = POINTER(item)()
    call(getter, record, key, byref(values), byref(count))
    if item is c_char_p:
        return copy_texts(values, count.value) if is_list else decode(values[0])
    return copy_array(values, count.value) if is_list else values[0]
