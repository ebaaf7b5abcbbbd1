"""Measure farris against its targets for speed and memory, with one thread unless a row says so."""

import argparse
import json
import os
import platform
import statistics
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from harness import trees
from harness.data import DataSet, Store, concatenate
from harness.processes import (
    ROOT,
    Command,
    Run,
    built,
    farris,
    measure,
    median_run,
    output,
    reading_seconds,
    simulated_stream,
)

LEDGER_BYTES_A_LOCUS = 32


def note(text: str) -> None:
    print(f"  {text}", flush=True)


def judge(measured: str, target: str, met: bool) -> None:
    note(f"{measured:<62} target {target}: {'met' if met else 'MISSED'}")


def infer(source: Path | str, threads: int = 1) -> Command:
    return [farris(), "infer", "--threads", threads, source]


def show_run(tool: str, run: Run, data: DataSet) -> None:
    missed = f"missed {trees.missed(data.truth, run.printed)} of {len(trees.branches(data.truth))}"
    note(f"{tool:<14}{run.seconds:9.3f} s {run.megabytes:7.0f} MB   {missed} branches")


def files_to_tree(data: DataSet) -> Run:
    reading = reading_seconds(data.files())
    run = median_run(infer(data.loci))
    show_run("farris", run, data)
    ratio = run.seconds / reading
    note(f"{'only reading':<14}{reading:9.3f} s   farris takes {ratio:.1f} times that")
    return run


def race(data: DataSet | None, peer: Path | None, times: int) -> None:
    if not data:
        return note(f"not measured: these data are not here (target {times} times CASTER-site)")
    ours = files_to_tree(data)
    if not peer:
        return note(f"not compared: no PEER (target {times} times faster than CASTER-site)")
    with tempfile.TemporaryDirectory() as scratch:
        alignment = Path(scratch) / "concatenated.fasta"
        concatenate(data, alignment)
        theirs = median_run([peer, "-t", 1, "-i", alignment])
    show_run("CASTER-site", theirs, data)
    ratio = theirs.seconds / ours.seconds
    judge(f"{ratio:.0f} times faster than CASTER-site", f"{times} times", ratio >= times)


def benchmarks(program: str, pattern: str) -> dict[str, dict[str, Any]]:
    printed = output([built(program), f"--benchmark_filter={pattern}", "--benchmark_format=json"])
    return {
        entry["name"].split("/iterations")[0]: entry for entry in json.loads(printed)["benchmarks"]
    }


def kernel() -> None:
    found = benchmarks("bench/micro/kernels", "^Pair")
    ours, plain = found["PairKernel"]["cpu_time"], found["PairByteLoop"]["cpu_time"]
    note(f"64 taxa by 10,000 sites: kernel {ours:.0f} µs, byte-by-byte loop {plain:.0f} µs")
    judge(f"{plain / ours:.1f} times the loop", "20 times", plain / ours >= 20)


def parse() -> None:
    found = benchmarks("bench/parse/parse", "Fasta|Memcpy")
    copy = found.pop("Memcpy")["bytes_per_second"]
    note(f"memcpy {copy / 1e9:.2f} GB/s")
    for name, entry in found.items():
        ours = entry["bytes_per_second"]
        measured = f"{name} {ours / 1e9:.2f} GB/s, {ours / copy:.2f} of the speed of memcpy"
        judge(measured, "0.25", ours / copy >= 0.25)


def threads(store: Store) -> None:
    if len(os.sched_getaffinity(0)) < 2:
        return note("not measured: there is one processor (target 1.7 times one thread)")
    loci = 4000
    while True:
        data = store.simulated(f"threads-{loci}", ["--taxa", 100, "--sites", 600, "--loci", loci])
        if measure(infer(data.loci)).seconds >= 2:
            break
        loci *= 2
    # In turns, so that a change in the machine's load falls on both.
    pairs = [[measure(infer(data.loci, count)).seconds for count in (1, 2)] for _ in range(7)]
    ratios = sorted(one / two for one, two in pairs)
    note(f"100 taxa, {loci:,} loci, seven pairs of runs: {ratios[0]:.2f} to {ratios[-1]:.2f} times")
    ratio = statistics.median(ratios)
    judge(f"{ratio:.2f} times one thread", "1.7 times", ratio >= 1.7)


def on_a_pipe(taxa: int = 30, loci: int = 1000, sites: int = 600) -> Run:
    """Its time is the processor's, since the clock would time the simulator too."""
    with simulated_stream(["--taxa", taxa, "--loci", loci, "--sites", sites]) as stream:
        run = measure(infer("-"), stream)
    size = f"{taxa:4} taxa {loci:8,} loci {sites:7,} sites"
    note(f"{size} {run.processor_seconds:8.2f} processor s {run.megabytes:7.1f} MB")
    return run


def pipe() -> None:
    small, large = on_a_pipe(loci=10_000), on_a_pipe(loci=100_000)
    ratio = large.processor_seconds / small.processor_seconds
    judge(f"{ratio:.1f} times the time", "at most 11 times", ratio <= 11)
    ledger = 90_000 * LEDGER_BYTES_A_LOCUS / 1e6
    growth = (large.megabytes - ledger) / small.megabytes - 1
    judge(
        f"memory {growth:+.1%} beyond the ledger's {ledger:.1f} MB", "at most +10%", growth <= 0.1
    )
    judge(f"{large.megabytes:.0f} MB", "under 150 MB", large.megabytes < 150)


def estimate() -> None:
    for name, entry in benchmarks("bench/micro/engine", "^FreshEstimate").items():
        loci, taken = int(name.split("/")[1]), entry["real_time"]
        judge(f"{taken:.0f} ms at 50 taxa and {loci:,} loci", "under 200 ms", taken < 200)


def many_taxa(store: Store, taxa: int, seconds: int, megabytes: int, rival: bool) -> None:
    data = store.scenario("radiation", taxa)
    run = files_to_tree(data)
    judge(f"{run.seconds:.1f} s", f"under {seconds} s", run.seconds < seconds)
    judge(f"{run.megabytes:.0f} MB", f"under {megabytes} MB", run.megabytes < megabytes)
    if rival and (tree := store.prototype_tree(data)):
        ours, theirs = trees.missed(data.truth, run.printed), trees.missed(data.truth, tree)
        judge(f"{ours} branches missed", f"at most the prototype's {theirs}", ours <= theirs)
    elif rival:
        note("not compared: the prototype is not here (target no more missed branches)")


def growth() -> None:
    for taxa in (25, 50, 100, 200, 400):
        on_a_pipe(taxa=taxa)
    for loci in (1000, 4000, 16_000, 64_000):
        on_a_pipe(loci=loci)
    for sites in (150, 600, 2400, 9600, 38_400):
        on_a_pipe(sites=sites)


def rows(store: Store, peer: Path | None) -> dict[str, Callable[[], None]]:
    return {
        "radiation": lambda: race(store.scenario("radiation"), peer, 100),
        "deep": lambda: race(store.scenario("deep"), peer, 300),
        "short": lambda: race(store.scenario("short"), peer, 10),
        "mammals": lambda: race(store.published("mammal_exons"), peer, 300),
        "kernel": kernel,
        "parse": parse,
        "threads": partial(threads, store),
        "pipe": pipe,
        "estimate": estimate,
        "taxa200": partial(many_taxa, store, 200, 5, 500, rival=True),
        "taxa1000": partial(many_taxa, store, 1000, 120, 2000, rival=False),
        "growth": growth,
    }


def processor() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = (line.partition(": ")[2] for line in lines if line.startswith("model name"))
    return next(models, platform.machine())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help="the rows to measure (default: all)")
    parser.add_argument("--peer", type=Path, help="CASTER-site's binary")
    parser.add_argument("--data", type=Path, default=ROOT / "build/bench", help="keep data here")
    args = parser.parse_args()
    if args.peer and not (args.peer.is_file() and os.access(args.peer, os.X_OK)):
        parser.error(f"{args.peer} is not a program")
    store = Store(args.data)
    known = rows(store, args.peer and args.peer.resolve())
    if unknown := [row for row in args.rows if row not in known]:
        parser.error(f"no row {unknown[0]}; choose from {', '.join(known)}")

    print(f"{output([farris(), '--version']).strip()} on {processor()}")
    if not store.shared("tools/simulate.py"):
        print("No reference simulator in $FARRIS_SHARED: using easier data from `farris simulate`.")
    print("The far goal is three times the cost of only reading the files.")
    for row in args.rows or known:
        print(f"\n{row}", flush=True)
        known[row]()


if __name__ == "__main__":
    main()
