"""Finding the programs, and timing whole processes."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

ROOT = Path(__file__).resolve().parents[2]
Command = Sequence[str | int | float | Path]


def words(command: Command) -> list[str]:
    return [str(word) for word in command]


def built(path: str) -> Path:
    program = ROOT / "bazel-bin" / path
    if not program.exists():
        sys.exit(f"{program} is missing: run `bazel build //bindings/cli:farris //bench/...`")
    return program


def farris() -> Path:
    return Path(os.environ.get("FARRIS") or built("bindings/cli/farris"))


def output(command: Command, stdin: IO[bytes] | None = None) -> str:
    done = subprocess.run(words(command), stdin=stdin, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{' '.join(words(command[:8]))} failed:\n{done.stderr}")
    return done.stdout


@contextmanager
def simulated_stream(flags: Command) -> Iterator[IO[bytes] | None]:
    command = words([farris(), "simulate", *flags])
    with subprocess.Popen(command, stdout=subprocess.PIPE) as source:
        yield source.stdout
    if source.returncode:
        sys.exit(f"{' '.join(command)} failed")


@dataclass(frozen=True)
class Run:
    seconds: float
    processor_seconds: float
    megabytes: float  # peak resident memory, in millions of bytes
    printed: str


def measure(command: Command, stdin: IO[bytes] | None = None) -> Run:
    # A child of Python would inherit its peak memory, so GNU time starts the command.
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        printed = output(["/usr/bin/time", "-f", "%U %S %M", "-o", usage.name, *command], stdin)
        seconds = time.perf_counter() - start
        user, system, kibibytes = map(float, usage.read().split())
    return Run(seconds, user + system, kibibytes * 1024 / 1e6, printed)


def median_run(command: Command) -> Run:
    """The middle of as many runs as start within ten seconds, which outlasts a passing load."""
    runs = [measure(command)]
    while sum(run.seconds for run in runs) < 10:
        runs.append(measure(command))
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def reading_seconds(files: Sequence[Path]) -> float:
    """The middle of 25 runs of cat, which also brings the files into memory."""
    names = [file.name for file in files]
    times = []
    for _ in range(25):
        start = time.perf_counter()
        subprocess.run(["cat", *names], cwd=files[0].parent, stdout=subprocess.DEVNULL, check=True)
        times.append(time.perf_counter() - start)
    return statistics.median(times)
