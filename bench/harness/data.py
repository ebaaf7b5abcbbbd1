"""The data sets that the speed targets name, made once and kept."""

import os
import shutil
from dataclasses import dataclass
from pathlib import Path

from .processes import Command, farris, output

SYSTEM_PYTHON = "/usr/bin/python3"  # another release of numpy may draw other data from a seed

# The prototype's own command also roots the tree, which at 200 taxa means 1.3 million triples.
UNROOTED_PROTOTYPE = """
import os, pathlib, sys, tempfile
os.environ["NUMBA_CACHE_DIR"] = tempfile.gettempdir()
sys.path.insert(0, sys.argv[1])
import prototype as p
p.np.seterr(all="ignore")
loci = p.read(pathlib.Path(sys.argv[2]), {})
links = p.join_neighbours(p.distances(loci, "summary"))
print(f"({loci.names[0]},{p.newick(links, links[0, 0], 0, loci, False)});")
"""
SEED = 1
# The sizes and depths of the scenarios, for `farris simulate`. It has no rates across sites or
# loci, and no missing taxa, so these data are easier than the reference simulator's.
STAND_INS: dict[str, Command] = {
    "radiation": ["--loci", 1000, "--sites", 600, "--height", 2, "--rate", 0.005],
    "deep": ["--loci", 500, "--sites", 600, "--height", 8, "--rate", 0.025],
    "short": ["--loci", 10000, "--sites", 100, "--height", 4, "--rate", 0.003],
}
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


class Store:
    def __init__(self, folder: Path) -> None:
        self.folder = folder.resolve()
        self.folder.mkdir(parents=True, exist_ok=True)
        self._shared = os.environ.get("FARRIS_SHARED")

    def shared(self, path: str) -> Path | None:
        if self._shared and (Path(self._shared) / path).exists():
            return Path(self._shared).resolve() / path
        return None

    def scenario(self, name: str, taxa: int = SCENARIO_TAXA) -> DataSet:
        label = f"{name}-{SEED}" + (f"-taxa{taxa}" if taxa != SCENARIO_TAXA else "")
        if script := self.shared("tools/simulate.py"):
            folder = self.folder / label
            return self._kept(label, [SYSTEM_PYTHON, script, name, SEED, folder, "--taxa", taxa])
        return self.simulated(f"stand-in-{label}", [*STAND_INS[name], "--taxa", taxa])

    def simulated(self, label: str, flags: Command) -> DataSet:
        folder = self.folder / label
        places: Command = ["-o", folder / "loci", "--true-tree", folder / "true.nwk"]
        return self._kept(label, [farris(), "simulate", "--seed", SEED, *flags, *places])

    def _kept(self, label: str, maker: Command) -> DataSet:
        folder = self.folder / label
        if not (folder / "complete").exists():
            shutil.rmtree(folder / "loci", ignore_errors=True)  # of a run that was cut short
            folder.mkdir(exist_ok=True)
            output(maker)
            (folder / "complete").touch()
        return DataSet(label, folder / "loci", (folder / "true.nwk").read_text())

    def published(self, name: str) -> DataSet | None:
        folder = self.shared(f"data/{name}")
        if not folder:
            return None
        return DataSet(name, folder / "loci", (folder / "reference.nwk").read_text())

    def prototype_tree(self, data: DataSet) -> str | None:
        script = self.shared("tools/prototype.py")
        if not script:
            return None
        result = self.folder / data.name / "prototype.nwk"
        if not result.exists():
            result.write_text(
                output([SYSTEM_PYTHON, "-B", "-c", UNROOTED_PROTOTYPE, script.parent, data.loci])
            )
        return result.read_text()


def concatenate(data: DataSet, target: Path) -> None:
    loci = [read_fasta(file) for file in data.files()]
    gaps = ["-" * len(next(iter(locus.values()), "")) for locus in loci]
    with target.open("w") as out:
        for taxon in sorted({taxon for locus in loci for taxon in locus}):
            row = "".join(locus.get(taxon, gap) for locus, gap in zip(loci, gaps, strict=True))
            out.write(f">{taxon}\n{row}\n")
