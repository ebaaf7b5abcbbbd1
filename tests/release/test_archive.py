"""The archive of `make dist` needs only glibc 2.17, and can share a process with anything."""

import os
import re
import shutil
from pathlib import Path

import pytest
from release_support import ROOT, assert_same_results, newest, run, run_tests

GLIBC = {"libc.so.6", "libm.so.6", "libpthread.so.0", "librt.so.1", "ld-linux-x86-64.so.2"}


def test_it_holds_all_that_a_client_needs(archive):
    for name in ("farris.h", "farris.hpp"):
        assert (archive / "include" / name).is_file()
    notices = archive / "share/doc/farris/licenses"
    for package in ("libabseil-static", "libhwy", "zstd-static", "zlib", "xxhash", "cli11"):
        assert any(path.is_file() for path in (notices / package).rglob("*"))
    assert (archive / "share/doc/farris/LICENSE").is_file()


def test_it_takes_only_glibc_and_gives_only_farris(archive):
    for name in ("bin/farris", "lib/libfarris.so.1"):
        needed = set(run("patchelf", "--print-needed", archive / name).split())
        assert needed - GLIBC <= {"libfarris.so.1"}
        assert str(ROOT) not in run("patchelf", "--print-rpath", archive / name)
    symbols = run("nm", "--dynamic", "--defined-only", archive / "lib/libfarris.so.1")
    exported = {line.split()[-1] for line in symbols.splitlines() if " A " not in line}
    assert exported == set((ROOT / "tests/capi/exports.txt").read_text().split())


def test_it_runs_in_a_root_folder_that_holds_only_glibc_2_17(archive, loci, expected, tmp_path):
    old = newest("build/conda/x86_64-conda-linux-gnu/sysroot/lib64/libc-2.17.so").parent
    (tmp_path / "lib64").mkdir()
    for name in GLIBC:
        shutil.copy(old / name, tmp_path / "lib64")
    shutil.copytree(archive, tmp_path / "farris", symlinks=True)
    shutil.copytree(loci, tmp_path / "loci")
    # With no /proc, the loader must be told where the command is in order to find its library.
    enter = [] if os.geteuid() == 0 else ["unshare", "--map-root-user"]
    farris = *enter, shutil.which("chroot"), tmp_path, "/farris/bin/farris"
    bare = {"env": {"LD_ORIGIN_PATH": "/farris/bin", "PATH": os.defpath}}
    outputs = "--save", "state", "--json", "tree.json", "--report", "tree.html"
    assert run(*farris, "infer", "loci", "--threads=3", *outputs, **bare) == expected
    assert run(*farris, "tree", "state", **bare) == expected


def test_it_gives_the_same_bytes_as_the_other_toolchain(archive, loci, tmp_path):
    assert_same_results([archive / "bin/farris"], loci, tmp_path)


def test_it_keeps_the_promises_and_serves_cmake(archive):
    tests = "tests/compat", "tests/install/test_cmake_example.py"
    run_tests(*tests, "-k", "not bindings", prefix=archive)


def test_it_picks_the_instructions_that_highway_would(archive, tmp_path):
    (tmp_path / "best.cc").write_text("""
        #include <hwy/targets.h>
        #include <cstdio>
        int main() {
          const auto targets = hwy::SupportedTargets() & ~(HWY_SSSE3 | HWY_AVX3);
          std::puts(hwy::TargetName(targets & -targets));
        }""")
    highway = run("pkg-config", "--cflags", "--libs", "libhwy").split()
    run("g++", "best.cc", *highway, "-o", "best", cwd=tmp_path)
    best = run(tmp_path / "best").strip().upper()
    for command in (archive / "bin/farris", "farris"):
        assert re.search(r"SIMD (\w+)", run(command, "--version"))[1] == best


@pytest.mark.parametrize(
    ("processor", "target"),
    [
        ("Nehalem", "EMU128|SCALAR"),
        ("Westmere", "SSE4"),
        ("IvyBridge", "SSE4"),
        ("Haswell", "AVX2"),
    ],
)
def test_it_runs_on_older_processors(processor, target, archive, loci, tmp_path):
    command = "qemu-x86_64", "-cpu", processor, archive / "bin/farris"
    assert re.search(f"SIMD ({target})", run(*command, "--version"))
    few = sorted(loci.iterdir())[:10]
    assert run(*command, "infer", *few) == run("farris", "infer", *few)


def test_it_shares_a_process_with_another_abseil_and_zstd(archive, loci, expected, tmp_path):
    source = Path(__file__).with_name("crowded_host.cc")
    libraries = run("pkg-config", "--cflags", "--libs", "absl_status", "libzstd", "libhwy").split()
    flags = "-std=c++20", f"-I{archive}/include", "-rdynamic", "-Wl,--no-as-needed"
    run("g++", source, *flags, *libraries, "-o", tmp_path / "host")
    assert run(tmp_path / "host", archive / "lib/libfarris.so.1", loci, cwd=tmp_path) == expected
