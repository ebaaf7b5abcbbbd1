"""Measure what masking finds in loci whose faults are known, and what it masks in sound ones.

Each FOLDER holds `loci/*.fasta`. If it also holds `truth.json`, its "spoiled" lists each such row
as [file, name, kind, first site, last site].
"""

import argparse
import csv
import json
from collections import Counter, defaultdict
from pathlib import Path

from harness.data import read_fasta
from harness.processes import farris, output

# The share of a fault's sites that must be masked for it to count as found.
FOUND_FROM = {"reversed": 0.99, "misaligned": 0.5}
Row = tuple[str, str]  # a locus's file name, less its suffix, and a sequence's name


def masked_sites(folder: Path) -> dict[Row, set[int]]:
    table = output([farris(), "infer", folder / "loci", "--masked", "-", "-o", "/dev/null"])
    masked: dict[Row, set[int]] = defaultdict(set)
    for line in csv.DictReader(table.splitlines(), delimiter="\t"):
        row = line["locus"].removesuffix(".fasta"), line["name"]
        masked[row].update(range(int(line["first"]), int(line["last"]) + 1))
    return masked


def count(folder: Path) -> Counter[str]:
    masked, counts = masked_sites(folder), Counter[str]()
    truth = folder / "truth.json"
    spoiled = json.loads(truth.read_text())["spoiled"] if truth.exists() else []
    for file, name, kind, first, last in spoiled:
        if kind in FOUND_FROM:
            sites, found = set(range(first, last + 1)), masked[Path(file).stem, name]
            counts[kind] += 1
            counts[f"{kind} found"] += len(sites & found) >= FOUND_FROM[kind] * len(sites)
            found -= sites
    for file in (folder / "loci").glob("*.fasta"):
        for name, row in read_fasta(file).items():
            counts["bases"] += sum(map(row.upper().count, "ACGT"))
            counts["other"] += sum(row[site - 1] in "ACGTacgt" for site in masked[file.stem, name])
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    by_set: dict[str, Counter[str]] = defaultdict(Counter)
    for folder in parser.parse_args().folders:  # dirty-1 and dirty-2 are one set
        by_set[folder.name.rstrip("-0123456789")] += count(folder)
    print("set", *(f"{kind} found" for kind in FOUND_FROM), "other bases masked", sep="\t")
    for name, counts in by_set.items():
        found = (f"{counts[f'{kind} found']} of {counts[kind]}" for kind in FOUND_FROM)
        print(name, *found, f"{counts['other'] / counts['bases']:.4%}", sep="\t")


if __name__ == "__main__":
    main()
