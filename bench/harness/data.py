"""The data sets that the speed targets name, made once and kept."""

import itertools
import os
import random
import re
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .processes import ROOT, Command, farris, output

SIMULATOR = ROOT / "bench/accuracy/simulate.py"
SEED = 1
SCENARIO_TAXA = 30


@dataclass(frozen=True)
class DataSet:
    name: str
    loci: Path
    truth: str

    def files(self) -> list[Path]:
        return sorted(self.loci.glob("*.fasta"))


def read_fasta(file: Path) -> dict[str, str]:
    records = (record.splitlines() for record in file.read_text().split(">")[1:])
    return {lines[0].strip(): "".join(lines[1:]) for lines in records}


def maf_blocks(loci: list[dict[str, str]]) -> Iterator[str]:
    """Without end. Each pass over the loci turns them by a site, so that no block repeats."""
    yield "##maf version=1\n"
    for number, locus in enumerate(itertools.cycle(loci)):
        turn = number // len(loci)
        rows = (
            f"s {name}.chr1 {number * 1000} {len(row)} + 2000000000 {row[turn:]}{row[:turn]}\n"
            for name, row in locus.items()
        )
        yield f"a\n{''.join(rows)}\n"


def vcf_lines(loci: list[dict[str, str]]) -> Iterator[str]:
    """Without end: the loci's sites of two bases, as homozygous calls along one chromosome."""
    names = list(loci[0])
    fixed = ["#CHROM", "POS", "ID", "REF", "ALT", "QUAL", "FILTER", "INFO", "FORMAT"]
    yield "##fileformat=VCFv4.2\n" + "\t".join(fixed + names) + "\n"
    sites = []
    for locus in loci:
        for column in zip(*(locus[name] for name in names), strict=True):
            if len(bases := sorted(set(column))) == 2:
                calls = "\t".join("0/0:20" if base == bases[0] else "1/1:20" for base in column)
                sites.append(f".\t{bases[0]}\t{bases[1]}\t60\tPASS\t.\tGT:DP\t{calls}\n")
    for number, site in enumerate(itertools.cycle(sites)):
        yield f"chr1\t{1 + number * 50}\t{site}"


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.folder.mkdir(parents=True, exist_ok=True)
        self._shared = os.environ.get("FARRIS_SHARED")

    def scenario(self, name: str, taxa: int = SCENARIO_TAXA) -> DataSet:
        label = f"{name}-{SEED}" + (f"-taxa{taxa}" if taxa != SCENARIO_TAXA else "")
        folder = self.folder / label
        return self._kept(label, [sys.executable, SIMULATOR, name, SEED, folder, "--taxa", taxa])

    def simulated(self, label: str, flags: Command) -> DataSet:
        folder = self.folder / label
        places: Command = ["-o", folder / "loci", "--true-tree", folder / "true.nwk"]
        return self._kept(label, [farris(), "simulate", "--seed", SEED, *flags, *places])

    def individuals(self, species: int, each: int, loci: int) -> tuple[DataSet, Path]:
        """With its map. Individuals are tips of no length, so a species is one population."""
        label = f"individuals-{species}x{each}-{loci}"
        draw = random.Random(SEED)
        members = {f"s{s}": [f"s{s}_{i}" for i in range(each)] for s in range(species)}
        lineages = [(name, 0.0) for name in members]
        age = 0.0
        while len(lineages) > 1:  # a Yule tree, about five coalescent units high
            age += 2 * draw.expovariate(len(lineages))
            pair = [lineages.pop(draw.randrange(len(lineages))) for _ in range(2)]
            lineages.append(("({})".format(",".join(f"{t}:{age - a:.6f}" for t, a in pair)), age))
        truth = lineages[0][0] + ";"
        tree, table = self.folder / f"{label}.nwk", self.folder / f"{label}.tsv"
        tree.write_text(re.sub(r"s\d+", lambda s: f"({':0,'.join(members[s[0]])}:0)", truth))
        table.write_text("".join(f"{i}\t{name}\n" for name in members for i in members[name]))
        flags: Command = ["--species-tree", tree, "--loci", loci, "--sites", 600, "--rate", 0.003]
        return DataSet(label, self.simulated(label, flags).loci, truth), table

    def large_file(self, kind: str, size: int) -> Path:
        """A MAF or a VCF of about `size` bytes, with the windows of 30 simulated taxa."""
        target = self.folder / f"large-{size}.{kind}"
        if not target.exists():
            data = self.simulated("windows", ["--taxa", 30, "--sites", 600, "--loci", 1000])
            loci = [read_fasta(file) for file in data.files()]
            unfinished = target.with_suffix(".part")
            with unfinished.open("w") as out:
                for text in (maf_blocks if kind == "maf" else vcf_lines)(loci):
                    if (size := size - out.write(text)) <= 0:
                        break
            unfinished.rename(target)
        return target

    def _kept(self, label: str, maker: Command) -> DataSet:
        folder = self.folder / label
        if not (folder / "complete").exists():
            shutil.rmtree(folder / "loci", ignore_errors=True)  # of a run that was cut short
            folder.mkdir(exist_ok=True)
            output(maker)
            (folder / "complete").touch()
        return DataSet(label, folder / "loci", (folder / "true.nwk").read_text())

    def published(self, name: str) -> DataSet | None:
        folder = Path(self._shared or "") / "data" / name
        if not (self._shared and folder.exists()):
            return None
        return DataSet(name, folder / "loci", (folder / "reference.nwk").read_text())


def concatenate(data: DataSet, target: Path) -> None:
    loci = [read_fasta(file) for file in data.files()]
    gaps = ["-" * len(next(iter(locus.values()), "")) for locus in loci]
    with target.open("w") as out:
        for taxon in sorted({taxon for locus in loci for taxon in locus}):
            row = "".join(locus.get(taxon, gap) for locus, gap in zip(loci, gaps, strict=True))
            out.write(f">{taxon}\n{row}\n")
