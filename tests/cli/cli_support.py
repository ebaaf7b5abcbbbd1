"""Running the command, and reading what it writes."""

import json
import os
import shutil
import subprocess
import time
from pathlib import Path

import dendropy

FARRIS = shutil.which(os.environ.get("FARRIS", "farris")) or "farris"
PATIENCE = 60


def command(*arguments):
    return [FARRIS, *map(str, arguments)]


def run(*arguments, status=0, **options):
    options.setdefault("stdout", subprocess.PIPE)
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run(
        command(*arguments),
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="surrogateescape",
        timeout=2 * PATIENCE,
        check=False,
        **options,
    )
    assert done.returncode == status, done.stderr
    return done


def tree(*arguments, **options):
    return run("infer", *arguments, **options).stdout


def result(*arguments, **options):
    return json.loads(run(*arguments, "--json", "-", **options).stdout)


def counts(table):
    rows = [line.split("\t") for line in table.splitlines()]
    return {row[0]: int(row[1]) for row in rows if len(row) == 2}


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)
    return value


def fill(folder, files):
    folder = Path(folder)
    folder.mkdir(exist_ok=True)
    for file in files:
        shutil.copy(file, folder)
    return folder


def fasta(rows):
    return "".join(f">{name}\n{row}\n" for name, row in rows.items())


def rows_of(file):
    lines = file.read_text().splitlines()
    return {name[1:]: row for name, row in zip(lines[::2], lines[1::2], strict=True)}


def parse(newick):
    return dendropy.Tree.get(
        data=newick, schema="newick", rooting="force-rooted", preserve_underscores=True
    )


def clades(newick):
    return {
        frozenset(leaf.taxon.label for leaf in node.leaf_iter())
        for node in parse(newick).internal_nodes()
    }


def splits(newick):
    found = clades(newick)
    taxa = max(found, key=len)
    return {frozenset({clade, taxa - clade}) for clade in found if 1 < len(clade) < len(taxa) - 1}
