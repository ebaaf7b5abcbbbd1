"""Finding the programs, and timing whole processes."""

import os
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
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


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: Command, stdin: IO[bytes] | None = None) -> Run:
    # A child of Python would inherit its peak memory, so GNU time starts the command.
    with tempfile.NamedTemporaryFile("r") as usage:
        start, used = time.perf_counter(), children_seconds()
        printed = output(["/usr/bin/time", "-f", "%M", "-o", usage.name, *command], stdin)
        seconds, used = time.perf_counter() - start, children_seconds() - used
        return Run(seconds, used, float(usage.read()) * 1024 / 1e6, printed)


def median_runs(*commands: Command) -> list[Run]:
    """Each command's middle run, of as many as start within five seconds.

    They run in turns, so that a change in the machine's load falls on all of them.
    """
    rounds = [[measure(command) for command in commands]]
    while sum(run.processor_seconds for runs in rounds for run in runs) < 5 * len(commands):
        rounds.append([measure(command) for command in commands])
    return [
        sorted(runs, key=lambda run: run.processor_seconds)[len(runs) // 2]
        for runs in zip(*rounds, strict=True)
    ]


def seconds_to_stop(command: Command, after: float) -> float | None:
    """How long the command takes to end on Ctrl-C, or None if it had already finished."""
    quiet = subprocess.DEVNULL
    with subprocess.Popen(words(command), stdout=quiet, stderr=quiet) as process:
        with suppress(subprocess.TimeoutExpired):
            process.wait(after)
            return None
        start = time.perf_counter()
        process.send_signal(signal.SIGINT)
        process.wait()
        return time.perf_counter() - start


def reading_seconds(files: Sequence[Path]) -> float:
    """The middle processor time of 25 runs of cat, which also brings the files into memory."""
    names = [file.name for file in files]
    times = []
    for _ in range(25):
        start = children_seconds()
        subprocess.run(["cat", *names], cwd=files[0].parent, stdout=subprocess.DEVNULL, check=True)
        times.append(children_seconds() - start)
    return statistics.median(times)
