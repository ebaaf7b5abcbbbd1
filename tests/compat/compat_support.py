"""What the tests of compatibility share: the command, fixed loci, and a checkpoint's sections."""

import json
import os
import random
import shutil
import struct
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
RELEASE = HERE / "0.1.0"
FARRIS = os.path.abspath(shutil.which(os.environ.get("FARRIS", "farris")) or "farris")

# Each state holds loci 0 to OLD_LOCI - 1, read with these flags.
OLD_LOCI = 60
STATES = {
    "past_reservoir": ["--reservoir-loci", "16"],
    "with_map": ["--map", "map.txt", "--exclude", "d", "--min-taxa", "4"],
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
    """The lines of one of the release's lists, without its comments."""
    lines = (RELEASE / name).read_text().splitlines()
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


def write_loci(folder, indices):
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    for index in indices:
        text = "".join(f">{name}\n{row}\n" for name, row in make_locus(index).items())
        (folder / f"locus{index:03}.fasta").write_text(text)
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
