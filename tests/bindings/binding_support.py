"""What the bindings' tests share. run.sh sets their environment."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILT = Path(os.environ["FARRIS_BINDINGS"])
SPECIES_TREE = "(((a:1,b:1):1,c:2):1,((d:1,e:1):1,f:2):1);"
ODD_NAMES = ["Homo sapiens", "Müller’s 鸟", "it's", "a,b(c):d;[e]", "under_score", "<b>&amp;"]


def run(*command, **options):
    """The standard output of a command that must succeed."""
    result = subprocess.run(
        [str(word) for word in command], capture_output=True, text=True, timeout=1200, **options
    )
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def command_tree(*arguments):
    return run("farris", "infer", *arguments).strip()


def fasta(locus):
    return "".join(f">{name}\n{row}\n" for name, row in locus.items())


def write_loci(folder, loci, first=0):
    folder.mkdir(parents=True, exist_ok=True)
    for index, locus in enumerate(loci, first):
        (folder / f"locus{index:04}.fa").write_text(fasta(locus), encoding="utf-8")
    return folder


def renamed(loci, names):
    return [dict(zip(names, locus.values(), strict=True)) for locus in loci]
