"""The library keeps the functions, the option keys and the record keys of every release.

tests/capi holds the functions' types. These tests call it directly, as a program built then would.
"""

import os
import subprocess
from ctypes import CDLL, POINTER, byref, c_char_p, c_int32, c_uint64, c_void_p
from pathlib import Path

import pytest
from compat_support import OLD_LOCI, pinned, write_loci


@pytest.fixture(scope="module")
def library():
    return CDLL(str(Path(os.environ["FARRIS_PREFIX"], "lib/libfarris.so.1")))


def test_every_function_keeps_its_version(library):
    symbols = subprocess.check_output(
        ["nm", "--dynamic", "--defined-only", library._name], text=True
    )
    assert set(pinned("symbols.txt")) - set(symbols.split()) == set()


def make(library, name, *arguments):
    handle = c_void_p()
    assert getattr(library, f"farris_{name}")(*arguments, byref(handle), None) == 0, name
    return handle


def test_every_option_takes_its_values(library):
    Path("partitions.txt").write_text("DNA, one = 1-100\n")
    options = make(library, "options_new")

    def is_taken(line):
        verb, key, value = line.encode().split()
        return getattr(library, f"farris_options_{verb.decode()}")(options, key, value, None) == 0

    assert not is_taken("set not_a_key 1")
    assert [line for line in pinned("option_keys.txt") if not is_taken(line)] == []


def fields(library, record):
    keys, count, kind, is_list = POINTER(c_char_p)(), c_uint64(), c_int32(), c_int32()
    assert library.farris_record_keys(record, byref(keys), byref(count), None) == 0
    for key in keys[: count.value]:
        assert library.farris_record_type(record, key, byref(kind), byref(is_list), None) == 0
        name = {1: "integer", 2: "real", 3: "text"}[kind.value]
        yield f"{key.decode()} {f'[{name}]' if is_list else name}"


def current_record_keys(library, folder):
    paths = (c_char_p * 1)(bytes(folder)), c_uint64(1)
    engine = make(library, "engine_new", None)
    report = make(library, "engine_add_files", engine, *paths, None)
    estimate = make(library, "engine_estimate", engine, None)
    simulator = make(library, "simulator_new", None)
    first_internal_node = c_uint64(6)
    calls = {
        "engine_describe": [engine],
        "engine_loci": [engine],
        "reader_describe": [make(library, "reader_new", engine, *paths, None)],
        "estimate_describe": [estimate],
        "estimate_distances": [estimate],
        "estimate_branches": [estimate],
        "estimate_affinities": [estimate],
        "estimate_branch": [estimate, first_internal_node],
        "estimate_triplet": [estimate, b"a1", b"c", b"e"],
        "simulator_describe": [simulator],
        "locus_describe": [make(library, "simulator_locus", simulator, c_uint64(0))],
    }
    records = {name: make(library, name, *arguments) for name, arguments in calls.items()}
    records["engine_add_files"] = report
    return {f"{name} {field}" for name in records for field in fields(library, records[name])}


def test_every_record_key_keeps_its_type(library):
    loci = write_loci("loci", range(OLD_LOCI))
    assert set(pinned("record_keys.txt")) - current_record_keys(library, loci) == set()
