"""The experiments of docs/paper.md: prints their tables, and redraws their plots."""

import argparse
import math
import statistics
import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from harness import plots
from harness.fits import Measured, Tally, loci_for_goal, slope
from harness.processes import ROOT, built, output

METHODS = {
    "paper": "`paper`",
    "untransformed": "Algorithm 1, given a clock",
    "quantile": "`quantile`",
    "metal": "`metal`",
}
BRANCHES, SITES_FOR_BRANCHES = (0.05, 0.1, 0.2, 0.4), 1000
SITES, BRANCH_FOR_SITES = (250, 500, 1000, 2000, 4000), 0.1
BATCH, BATCHES, ENOUGH_FAILURES = 20, 4, 6

# a and b are sisters, but b evolves so fast that a is closer to c.
MISLEADING = "((a:1[&rate=0.01],b:1[&rate=0.08]):0.5[&rate=0.02],c:1.5[&rate=0.01])[&rate=0.02];"
MISLEADING_DELTA = 0.01 - 0.08
MISLEADING_LOCI, MISLEADING_RUNS = (250, 500, 1000, 2000, 4000, 8000, 16000), 40


@dataclass(frozen=True)
class Trial:
    outgroup: str  # "c" is right, and "-" is unresolved
    delta: float


@cache
def trials(method: str, tree: str, sites: int, loci: int, runs: int, batch: int = 0) -> list[Trial]:
    seed = zlib.crc32(f"{tree} {sites} {loci} {batch}".encode())
    printed = output([built("bench/theory/trials"), method, tree, sites, loci, seed, runs])
    return [Trial(line[0], float(line[2:])) for line in printed.splitlines()]


def short_branch_tree(branch: float, method: str) -> str:
    rate = "[&rate=0.02]"
    if method == "untransformed":  # the tree below, as an exact transform would leave it
        return f"((a:1.5{rate},b:1.5{rate}):{branch}{rate},c:{1.5 + branch}{rate}){rate};"
    three = f"((a:1{rate},b:1[&rate=0.03]):{branch}{rate},c:1{rate})"
    return f"{three}{rate};" if method == "paper" else f"({three}:2{rate},o:1{rate}){rate};"


@cache
def loci_needed(method: str, branch: float, sites: int) -> Measured:
    """Doubles the loci until they suffice, spending few runs on counts that plainly do not."""
    tree = short_branch_tree(branch, method)
    tallies: list[Tally] = []
    loci = 10
    while True:
        right = runs = 0
        while runs < BATCH * BATCHES and runs - right < ENOUGH_FAILURES:
            batch = trials(method, tree, sites, loci, BATCH, runs // BATCH)
            right += sum(trial.outgroup == "c" for trial in batch)
            runs += BATCH
        tallies.append(Tally(loci, right, runs))
        needed = loci_for_goal(tallies[-4:])
        if runs - right < ENOUGH_FAILURES and needed.value < 1.25 * loci:
            return needed
        if loci > 100_000:
            raise SystemExit(f"{method} is still often wrong with {loci} loci on {tree}")
        loci *= 2


def print_table(header: list[str], rows: list[list[str]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def two_digits(value: float) -> str:
    return f"{float(f'{value:.2g}'):,g}"


def slope_text(points: dict[float, Measured]) -> str:
    fitted = slope(points)
    return f"{fitted.value:.2f} ± {fitted.error:.2f}".replace("-", "−")


def compare_methods(
    path: Path,
    title: str,
    x_label: str,
    settings: dict[float, tuple[float, int]],
    guides: list[tuple[str, float, str]],
) -> None:
    curves = {
        method: {x: loci_needed(method, *setting) for x, setting in settings.items()}
        for method in METHODS
    }
    print_table(
        [x_label, *(f"{x:,g}" for x in settings), "Slope"],
        [
            [METHODS[method], *(two_digits(at.value) for at in curve.values()), slope_text(curve)]
            for method, curve in curves.items()
        ],
    )
    with plots.plot(path, title, x_label, "Loci for 95% success", settings) as axes:
        for style, (method, curve) in enumerate(curves.items()):
            label = METHODS[method].strip("`").replace(", ", ",\n")
            plots.log_series(axes, style, f"{label}: {slope_text(curve)}", curve)
        middle = statistics.geometric_mean(at.value for at in curves["paper"].values())
        for label, power, dashes in guides:
            plots.guide(axes, label, settings, middle * 3, power, dashes)


def against_branch(folder: Path) -> None:
    compare_methods(
        folder / "loci-against-f.svg",
        f"Loci needed against f, at k = {SITES_FOR_BRANCHES:,}",
        "Internal branch f",
        {branch: (branch, SITES_FOR_BRANCHES) for branch in BRANCHES},
        [
            ("Theorem 1, long loci: −1", -1, "--"),
            ("Theorem 1, short loci,\nand METAL: −2", -2, ":"),
        ],
    )


def against_sites(folder: Path) -> None:
    compare_methods(
        folder / "loci-against-k.svg",
        f"Loci needed against k, at f = {BRANCH_FOR_SITES}",
        "Sites a locus k",
        {sites: (BRANCH_FOR_SITES, sites) for sites in SITES},
        [
            ("Theorem 1, long loci,\nand METAL: 0", 0, "--"),
            ("Theorem 1, short loci: −0.5", -0.5, ":"),
        ],
    )


def delta_error(sites: int, loci: int) -> Measured:
    found = trials("paper", MISLEADING, sites, loci, MISLEADING_RUNS)
    squares = [(one.delta - MISLEADING_DELTA) ** 2 for one in found if not math.isnan(one.delta)]
    mean = statistics.mean(squares)
    return Measured(math.sqrt(mean), statistics.stdev(squares) / math.sqrt(len(squares)) / mean / 2)


def delta(folder: Path) -> None:
    # Half of the loci go to the reduction.
    curves: dict[int, dict[float, Measured]] = {
        sites: {loci / 2: delta_error(sites, loci) for loci in MISLEADING_LOCI[2:]}
        for sites in (250, 1000)
    }
    counts = list(curves[250])
    x_label = "Loci in the reduction m′"
    print_table(
        [x_label, *(f"{count:,g}" for count in counts), "Slope"],
        [
            [f"k = {sites:,}", *(two_digits(at.value) for at in curve.values()), slope_text(curve)]
            for sites, curve in curves.items()
        ],
    )
    title, y_label = "The error of Δ against m′", "Root mean square error of Δ"
    with plots.plot(folder / "delta-error.svg", title, x_label, y_label, counts) as axes:
        for style, (sites, curve) in enumerate(curves.items()):
            plots.log_series(axes, style, f"k = {sites:,}: {slope_text(curve)}", curve)
        middle = statistics.geometric_mean(at.value for at in curves[1000].values())
        plots.guide(axes, "Theorem 2: −0.5", counts, middle / 1.5, -0.5, ":")


def no_clock(folder: Path) -> None:
    counts = MISLEADING_LOCI[:-1]
    runs = {
        label: [trials(method, MISLEADING, 1000, loci, MISLEADING_RUNS) for loci in counts]
        for label, method in (("With the transform", "paper"), ("Without", "untransformed"))
    }

    def count(found: list[Trial], outgroups: str) -> int:
        return sum(trial.outgroup in outgroups for trial in found)

    print_table(
        ["Loci", *(f"{loci:,}" for loci in counts)],
        [
            [label, *(" / ".join(str(count(at, kind)) for kind in ("c", "ab", "-")) for at in row)]
            for label, row in runs.items()
        ],
    )
    title = "When the closest two taxa are not sisters"
    with plots.plot(folder / "no-clock.svg", title, "Loci", "Runs right (%)", counts) as axes:
        for (colour, marker), (label, row) in zip(plots.STYLES, runs.items(), strict=False):
            right = [100 * count(at, "c") / len(at) for at in row]
            axes.plot(counts, right, color=colour, marker=marker, markersize=4, label=label)


def main() -> None:
    known = {"f": against_branch, "k": against_sites, "delta": delta, "no-clock": no_clock}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"of {', '.join(known)} (default: all)")
    parser.add_argument("--plots", type=Path, default=ROOT / "docs/plots", help="draw them here")
    args = parser.parse_args()
    if unknown := [name for name in args.names if name not in known]:
        parser.error(f"no experiment {unknown[0]}; choose from {', '.join(known)}")
    for name in args.names or known:
        known[name](args.plots)


if __name__ == "__main__":
    main()
