"""What the tests of compatibility share: the command, fixed loci, and a checkpoint's sections."""

import itertools
import json
import os
import random
import shutil
import struct
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
RELEASES = [HERE / "0.1.0", HERE / "0.2.0", HERE / "0.3.0"]
FARRIS = os.path.abspath(shutil.which(os.environ.get("FARRIS", "farris")) or "farris")

# Each state holds loci 0 to OLD_LOCI - 1. Its name gives its kind of data and its flags.
OLD_LOCI = 60
STATES = {
    "past_reservoir": ("alignments", ["--reservoir-loci", "16"]),
    "with_map": ("alignments", ["--map", "map.txt", "--exclude", "d", "--min-taxa", "4"]),
    "snps": ("snps", ["--map", "map.txt"]),
    "gene_trees": ("gene_trees", []),
    "protein": ("protein", []),
    "families": ("families", ["--paralogs", "--names", "before:@"]),
}
MAP = "a1 A\na2 A\nb B\nc C\nd D\ne E\nlate L\n"

# Taxa, with a tuple for each ancestor. The last two trees each differ from the first in one place.
GENE_TREES = [
    *[(((("a1", "a2"), "b"), (("c", "late"), "d")), "e")] * 4,
    (((("a1", "b"), "a2"), (("c", "late"), "d")), "e"),
    ((((("a1", "a2"), "b"), ("c", "late")), "d"), "e"),
]


def run(*arguments, status=0, **options):
    command = [FARRIS, *map(str, arguments)]
    done = subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300, **options
    )
    assert done.returncode == status, done.stderr
    return done.stdout


def result(*arguments):
    return json.loads(run(*arguments, "--json", "-"))


def pinned(name):
    """The lines of one of the releases' lists, without their comments."""
    files = [release / name for release in RELEASES if (release / name).exists()]
    lines = [line for file in files for line in file.read_text().splitlines()]
    return [line for line in lines if line and not line.startswith("#")]


def make_locus(index):
    """A clean locus with a few gaps, which must never change: the stored states were made from it.

    It does not come from the product's simulator, which may change. It uses only `random()`, the
    one method whose results Python keeps the same in every version.
    """
    chance = random.Random(index).random
    rows = {}

    def evolve(node, row):
        changes = 0.01 + 0.02 * chance()
        row = ["ACGT"[int(4 * chance())] if chance() < changes else base for base in row]
        if isinstance(node, str):
            rows[node] = "".join(row)
        else:
            for child in node:
                evolve(child, row)

    sites = 200 + int(200 * chance())
    evolve(GENE_TREES[index % len(GENE_TREES)], ["ACGT"[int(4 * chance())] for _ in range(sites)])
    if index < OLD_LOCI:
        del rows["late"]
    if index % 5 == 0:
        del rows["b"]
    if index % 7 == 0:
        rows["c"] = "-" * 30 + rows["c"][30:-5] + "N" * 5
    return rows


def fasta_text(index):
    return "".join(f">{name}\n{row}\n" for name, row in make_locus(index).items())


def protein_text(index):
    """A residue for each two sites of a locus."""
    residues = dict(zip(itertools.product("ACGT", repeat=2), "ARNDLQEGHIVKMFPS", strict=True))
    return "".join(
        f">{name}\n{''.join(residues.get(two, '-') for two in itertools.pairwise(row))[::2]}\n"
        for name, row in make_locus(index).items()
    )


def family_text(index):
    """In every third locus, a1, a2 and b have a second gene, from a duplication above them."""
    genes = {f"{name}@1": row for name, row in make_locus(index).items()}
    for name, row in list(genes.items()):
        if index % 3 == 0 and name[0] in "ab":
            genes[f"{name[:-1]}2"] = row[:12].translate(str.maketrans("ACGT", "GTAC")) + row[12:]
    return "".join(f">{name}\n{row}\n" for name, row in genes.items())


def write_samples(folder, names):
    """A file for each sample, with its unaligned sequences of the old loci."""
    Path(folder).mkdir(exist_ok=True)
    loci = {f"gene{index:03}": make_locus(index) for index in range(OLD_LOCI)}
    for name in names:
        genes = {gene: rows[name].strip("-N") for gene, rows in loci.items() if name in rows}
        Path(folder, f"{name}.fasta").write_text("".join(f">{g}\n{genes[g]}\n" for g in genes))
    return folder


def vcf_text(index):
    """The variable sites of a locus, on a contig of their own, as phased calls."""
    rows = make_locus(index)
    lines = [
        "##fileformat=VCFv4.2",
        "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT " + " ".join(rows),
    ]
    for site, column in enumerate(zip(*rows.values(), strict=True), 1):
        if len(bases := sorted(set(column) & set("ACGT"))) > 1:
            calls = [f"{bases.index(b)}|{bases.index(b)}" if b in bases else "./." for b in column]
            fixed = f"c{index} {site} . {bases[0]} {','.join(bases[1:])} . PASS . GT "
            lines.append(fixed + " ".join(calls))
    return "\n".join(lines).replace(" ", "\t") + "\n"


def newick_text(index):
    chance = random.Random(index).random

    def text(node):
        if isinstance(node, str):
            return f"{node}:{0.01 + 0.02 * chance():.5f}"
        below = [text(child) for child in node if child != "late" or index >= OLD_LOCI]
        label = f"{60 + int(40 * chance())}:{0.01 + 0.02 * chance():.5f}"
        return f"({','.join(below)}){label}" if len(below) > 1 else below[0]

    return text(GENE_TREES[index % len(GENE_TREES)]).rpartition(")")[0] + ");\n"


WRITERS = {
    "alignments": ("fasta", fasta_text),
    "snps": ("vcf", vcf_text),
    "gene_trees": ("nwk", newick_text),
    "protein": ("fasta", protein_text),
    "families": ("fasta", family_text),
}


def write_loci(folder, indices, kind="alignments"):
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    ending, text = WRITERS[kind]
    for index in indices:
        (folder / f"locus{index:03}.{ending}").write_text(text(index))
    return folder


def sections(checkpoint):
    """From tag to bytes. Files are not compared whole, since releases of zstd pack differently."""
    frame = Path(checkpoint).read_bytes()[28:]
    data = subprocess.run(["zstd", "-d"], input=frame, capture_output=True, check=True).stdout
    found, at = {}, 4
    for _ in range(*struct.unpack_from("<I", data)):
        tag, size = struct.unpack_from("<4sQ", data, at)
        found[tag.decode()] = data[at + 12 : at + 12 + size]
        at += 12 + size
    assert at == len(data)
    return found
