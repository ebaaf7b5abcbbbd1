"""Runs clang-tidy on the given files.

Nearly all of clang-tidy's time goes on system headers, so the files of a folder are checked as one
unit that includes them all.
"""

import os
import re
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

UNITS = Path("build/tidy")
CXX_FLAGS = ["-std=c++20", "-DHWY_COMPILE_ONLY_STATIC"]
ENTRY_POINT = re.compile(r"\b(main|BENCHMARK_MAIN)(?=\()")


def flags_for(source: Path) -> list[str]:
    if source.suffix == ".cc":
        return CXX_FLAGS
    if source.is_relative_to("bindings/r"):
        include = subprocess.check_output(["R", "CMD", "config", "--cppflags"], text=True)
        return include.replace("-I", "-isystem").split()
    return ["-std=c99"]


def group(sources: list[Path]) -> list[list[Path]]:
    """The sources that can share a unit, the largest groups first."""
    groups: dict[Path, list[Path]] = defaultdict(list)
    for source in sources:
        alone = source.suffix == ".c" or ENTRY_POINT.search(source.read_text())
        groups[source if alone else source.parent].append(source)
    return sorted(groups.values(), key=lambda paths: -sum(p.stat().st_size for p in paths))


def unit_of(sources: list[Path]) -> Path:
    if len(sources) == 1:
        return sources[0]
    unit = UNITS / sources[0].parent / "unit.cc"
    unit.parent.mkdir(parents=True, exist_ok=True)
    # Each fuzz target's entry point gets a name of its own, so that they can share a unit.
    unit.write_text(
        "".join(
            f"#define LLVMFuzzerTestOneInput FuzzTarget{number}\n"
            f'#include "{source}"  // NOLINT\n'
            "#undef LLVMFuzzerTestOneInput\n"
            for number, source in enumerate(sources)
        )
    )
    return unit


def tidy(sources: list[Path]) -> bool:
    command = ["clang-tidy-16", "--quiet", "--config-file=.clang-tidy", str(unit_of(sources))]
    command += ["--", "-I.", "-Icapi", "-Ibindings/cpp", "-Ibazel-bin", *flags_for(sources[0])]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if len(sources) > 1 and "[clang-diagnostic-error]" in result.stdout:
        print(f"{sources[0].parent} does not compile as one unit; checking each file", flush=True)
        passed = [tidy([source]) for source in sources]
        return all(passed)
    if result.returncode != 0:
        print(result.stdout or result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    sources = [Path(name) for name in sys.argv[1:] if name.endswith((".c", ".cc"))]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        passed = list(pool.map(tidy, group(sources)))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
