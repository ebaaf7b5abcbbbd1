"""How the error of the heights falls with the loci, under the paper's model. Redraws its plot."""

import argparse
import itertools
import json
import math
import random
import statistics
import tempfile
from pathlib import Path

from harness import plots
from harness.fits import Measured, slope
from harness.processes import ROOT, Command, farris, output, simulated_stream

LOCI = (2000, 6000, 18000, 50000)
SITES = (500, 2000)
TAXA, HEIGHT = 12, 2  # in coalescent units
RATE, RATE_SPREAD = 0.02, 0.8  # each branch has its own log-normal rate, so there is no clock


def species_tree(seed: int) -> tuple[str, dict[str, float]]:
    """A Yule tree, and each taxon's distance from its root in substitutions per site."""
    draw = random.Random(seed)
    ages = list(itertools.accumulate(draw.expovariate(alive) for alive in range(TAXA, 1, -1)))
    clades = [(f"t{number}", 0.0, {f"t{number}": 0.0}) for number in range(TAXA)]
    for age in (age * HEIGHT / ages[-1] for age in ages):
        branches: list[str] = []
        depths: dict[str, float] = {}
        for text, born, below in [clades.pop(draw.randrange(len(clades))) for _ in range(2)]:
            rate = RATE * draw.lognormvariate(-(RATE_SPREAD**2) / 2, RATE_SPREAD)
            branches.append(f"{text}:{age - born}[&rate={rate}]")
            depths |= {taxon: depth + rate * (age - born) for taxon, depth in below.items()}
        clades.append((f"({','.join(branches)})", age, depths))
    return f"{clades[0][0]}[&rate={RATE}];", clades[0][2]


def height_error(seed: int, sites: int, loci: int) -> float:
    """The standard deviation over taxa, since heights are known only up to a constant."""
    newick, depths = species_tree(seed)
    with tempfile.NamedTemporaryFile("w") as file:
        print(newick, file=file, flush=True)
        model: Command = ["--species-tree", file.name, "--sites", sites, "--loci", loci]
        with simulated_stream([*model, "--seed", seed * max(LOCI) + loci]) as stream:
            result = json.loads(output([farris(), "infer", "--json", "-", "-"], stream))
    misses: list[float] = [taxon["height"] - depths[taxon["name"]] for taxon in result["by_taxon"]]
    return statistics.pstdev(misses)


def typical_error(trees: int, sites: int, loci: int) -> Measured:
    logs = [math.log(height_error(seed, sites, loci)) for seed in range(1, trees + 1)]
    return Measured(math.exp(statistics.mean(logs)), statistics.stdev(logs) / math.sqrt(trees))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trees", type=int, default=6, help="species trees for each point")
    parser.add_argument("--plot", type=Path, default=ROOT / "docs/plots/height-error.svg")
    args = parser.parse_args()
    print("Sites", *LOCI, "Slope", sep="\t")
    title = "The error of the heights against the number of loci"
    with plots.plot(
        args.plot, title, "Loci", "Error (substitutions per million sites)", LOCI
    ) as axes:
        for style, sites in enumerate(SITES):
            errors = {loci: typical_error(args.trees, sites, loci) for loci in LOCI}
            curve = {float(m): Measured(1e6 * at.value, at.error) for m, at in errors.items()}
            fitted = slope(curve)
            text = f"{fitted.value:.2f} ± {fitted.error:.2f}".replace("-", "−")
            print(sites, *(f"{at.value:.0f}" for at in curve.values()), text, sep="\t", flush=True)
            plots.log_series(axes, style, f"{sites:,} sites a locus:\nslope {text}", curve)
        middle = statistics.geometric_mean(at.value for at in curve.values())
        plots.guide(axes, "Slope −0.5", LOCI, middle / 1.6, -0.5, ":")


if __name__ == "__main__":
    main()
