"""Measure coalescent lengths and affinities against the truth of field.py.

    branch_figures.py FARRIS [--first-seed S] [--seeds N] [--cache DIR]

Lengths are judged on true branches of 0.1 to 2 coalescent units, from the true gene trees of
`plain` and from the alignments of `plain` and `rad`. Affinities should name the donor and the
recipient first in `gene_flow`, and nothing in `plain` or `anomaly`.
"""

from __future__ import annotations

import argparse
import json
import statistics
import tempfile
from collections import defaultdict
from pathlib import Path

import score
import trees


def true_lengths(newick: str) -> dict[trees.Clade, float]:
    """By both sides of each unrooted branch, so that the root's two branches are one."""
    everyone = trees.leaves(newick)
    lengths: dict[trees.Clade, float] = defaultdict(float)
    for clade, length in trees.lengths(newick).items():
        lengths[clade] += length
        lengths[everyone - clade] += length
    return lengths


def length_ratios(farris: str, folder: Path, data: str) -> list[float]:
    truth = true_lengths((folder / "true.nwk").read_text())
    result = score.infer(farris, [], folder, folder / data)
    pairs = ((b["coalescent_length"], truth[frozenset(b["taxa"])]) for b in result["branches"])
    return [found / true for found, true in pairs if 0.1 <= true <= 2]


def names_the_flow(result: score.Result, folder: Path) -> bool:
    flow = json.loads((folder / "truth.json").read_text())["flow"]
    first = [sorted([pair["a"], pair["b"]]) for pair in result["affinities"][:1]]
    return first == [sorted([[flow["donor"]], [flow["recipient"]]])]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("farris")
    parser.add_argument("--first-seed", type=int, default=101)
    parser.add_argument("--seeds", type=int, default=20)
    parser.add_argument(
        "--cache", type=Path, default=Path(tempfile.gettempdir()) / "farris-simulated"
    )
    args = parser.parse_args()

    def runs(scenario: str) -> list[Path]:
        seeds = range(args.first_seed, args.first_seed + args.seeds)
        return [score.simulated(scenario, seed, args.cache) for seed in seeds]

    for scenario in ("gene_flow", "plain", "anomaly"):
        results = [(score.infer(args.farris, [], folder), folder) for folder in runs(scenario)]
        named = sum(bool(result["affinities"]) for result, _ in results)
        print(f"{scenario}: an affinity in {named} of {args.seeds} runs", flush=True)
        if scenario == "gene_flow":
            right = sum(names_the_flow(result, folder) for result, folder in results)
            print(f"{scenario}: the donor and the recipient first in {right}", flush=True)
    for scenario, data in (("plain", "genes.nwk"), ("plain", "loci"), ("rad", "loci")):
        ratios = [r for folder in runs(scenario) for r in length_ratios(args.farris, folder, data)]
        print(
            f"lengths from {scenario}/{data}: {len(ratios)} branches, "
            f"median error {statistics.median(abs(r - 1) for r in ratios):.1%}, "
            f"median ratio to the truth {statistics.median(ratios):.2f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
