import io
import json
import shutil
import subprocess
from pathlib import Path

import pytest
from Bio import Phylo
from cli_support import fasta, parse, result, rows_of, run, tree

NAMES = ["Homo sapiens", "Émeu_à_huppe", "O'Brien's frog", "Rana (sp. 2)", "Mus [x]", 'a,b:c;"d"']


def renamed(files, names):
    Path("data").mkdir()
    for file in files[:20]:
        text = fasta(dict(zip(names, rows_of(file).values(), strict=True)))
        Path("data", file.name).write_text(text, encoding="utf-8", errors="surrogateescape")
    return "data"


@pytest.fixture
def newick(files):
    return tree(renamed(files, NAMES))


def test_dendropy_reads_the_names(newick):
    assert {taxon.label for taxon in parse(newick).taxon_namespace} == set(NAMES)


def test_biopython_reads_the_names(newick):
    tips = Phylo.read(io.StringIO(newick), "newick").get_terminals()
    assert {tip.name for tip in tips} == set(NAMES)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_ape_reads_the_names(newick):
    Path("tree.nwk").write_text(newick, encoding="utf-8")
    script = 'tree <- ape::read.tree("tree.nwk"); cat(tree$tip.label, sep = "\n")'
    labels = subprocess.check_output(["Rscript", "-e", script], encoding="utf-8").splitlines()
    # ape leaves the quotes of a quoted label in it.
    unquoted = {label[1:-1].replace("''", "'") if label[0] == "'" else label for label in labels}
    # ape 5.7 reads no spelling of an apostrophe, and loses that one label.
    assert len(labels) == len(NAMES)
    assert unquoted >= {name for name in NAMES if "'" not in name}


def test_a_comma_in_a_listed_name(files):
    facts = result("infer", renamed(files, NAMES), "--exclude", 'Mus [x], a\\,b:c;"d"')
    assert [taxon["name"] for taxon in facts["by_taxon"]] == sorted(NAMES[:4])


def test_odd_bytes_stay_text(files):
    folder = renamed(files, ["A\udce9", "B\\", "C", "D", "E", "F"])
    Path(folder, "bad\x1b[2J\n\udcff.fasta").write_text(">A\nACGT\n>B\nAC\n")
    done = run("infer", folder, "--skip-bad", "--json", "json")
    assert "bad\\x1b[2J" in done.stderr
    assert "\x1b" not in done.stderr
    facts = json.loads(Path("json").read_text(encoding="utf-8"))
    assert (facts["taxa"], facts["skipped"], facts["by_taxon"][1]["name"]) == (6, 1, "B\\")


def test_headers_that_differ_by_locus_get_the_option_filled_in(files):
    Path("data").mkdir()
    for number, file in enumerate(files[:100]):
        rows = {f"{name}-gene{number}": row for name, row in rows_of(file).items()}
        Path("data", file.name).write_text(fasta(rows))
    advice = run("infer", "data", status=1).stderr
    rule = advice.split("--names ")[1].split()[0].strip("'\",.;")
    assert tree("data", "--names", rule) == tree(*files[:100])
