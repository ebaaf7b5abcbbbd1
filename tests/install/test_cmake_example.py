"""examples/cmake builds against the installed farris, and agrees with the command."""

import os
import re
import subprocess
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/cmake"


def test_its_threads_give_the_tree_of_the_command(tmp_path):
    def output_of(*command, **options):
        return subprocess.check_output(command, text=True, cwd=tmp_path, **options)

    prefix = Path(os.environ["FARRIS_PREFIX"])
    output_of("cmake", "-S", EXAMPLE, "-B", ".", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", ".")
    *changes, last = output_of("./live_tree", env={}).splitlines()
    assert changes and all(re.fullmatch(r"\d+ loci: \(.*;", line) for line in changes)

    loci = output_of(prefix / "bin/farris", "simulate", "--taxa=8", "--height=1", "--loci=2000")
    assert f"{last}\n" == "final: " + output_of(prefix / "bin/farris", "infer", "-", input=loci)
