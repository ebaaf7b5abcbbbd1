"""The texts that the command writes, and its diagnostics, as the bindings give them."""

import json
import re
import sys
from pathlib import Path

import farris
import pytest
from binding_support import ODD_NAMES, fasta, renamed, run, write_loci

DRIVERS = Path(__file__).parent / "parity"
FLAGS = {"newick": "-o", "json": "--json"}
# Each takes a folder and formats, and prints the texts.
PYTHON = """import sys, farris
print(end="".join(map(farris.infer(sys.argv[1]).render, sys.argv[2:])))"""
R = """given <- commandArgs(TRUE); engine <- farris::farris_engine()
farris::farris_add_files(engine, given[1])
writeLines(farris::farris_render(engine, given[-1]), sep = "", useBytes = TRUE)"""
BINDINGS = {
    "python": [sys.executable, "-c", PYTHON],
    "r": ["Rscript", "-e", R.replace("\n", ";")],
    "rust": ["cargo", "run", "-q", "--manifest-path", DRIVERS / "rust/Cargo.toml", "--", "render"],
}


@pytest.mark.parametrize("binding", BINDINGS)
def test_the_same_texts_as_the_command(binding, loci, tmp_path):
    folder = write_loci(tmp_path / "loci", renamed(loci, ODD_NAMES))
    outputs = [word for name, flag in FLAGS.items() for word in (flag, tmp_path / name)]
    run("farris", "infer", folder, *outputs)
    expected = "".join((tmp_path / name).read_text() for name in FLAGS)
    # Only the spelling of an option that a message names may differ.
    expected = expected.replace("--outgroup", "`outgroup`")
    assert run(*BINDINGS[binding], folder, *FLAGS) == expected


def test_no_text_shows_python_a_flag(loci, tmp_path):
    folder = write_loci(tmp_path / "loci", loci[:3])
    (folder / "ragged.fa").write_text(">a\nACGT\n>b\nAC\n")
    engine = farris.Engine(exclude="nobody")
    report = engine.add_files(folder, skip_bad=True)
    estimate = engine.estimate()
    [skipped] = [each for each in report.diagnostics if each.severity == "error"]
    assert (skipped.kind, skipped.file) == ("skipped_input", str(folder / "ragged.fa"))
    assert "few_loci" in [each.kind for each in estimate.diagnostics]
    facts = json.loads(estimate.render("json"))
    assert facts["skipped_inputs"] == report.skipped_messages == [skipped.text]
    assert facts["warnings"] == report.warnings + estimate.warnings
    assert "`exclude" in facts["warnings"][0]
    page = re.search('id="data">(.*?)</script>', estimate.render("html"))[1]
    assert json.loads(page)["methods"] == estimate.render("methods").splitlines()[0]
    for text in (page, estimate.render("json"), estimate.render("overview")):
        assert not re.search(r"--\w|\x02|u0002", text)
    with pytest.raises(farris.InvalidArgumentError, match="`min_taxa`"):
        farris.Engine(min_taxa=-1)
    with pytest.raises(farris.InvalidArgumentError, match="html"):
        estimate.render("pdf")


@pytest.mark.parametrize("before", [0, 25])
def test_until_stable_stops_where_the_command_does(before, tmp_path):
    simulator = farris.Simulator("(((a:1,b:1):0.6,c:2):0.6,(d:1,e:1):1);", sites=300, seed=1)
    files = sorted(write_loci(tmp_path, simulator.loci(600)).iterdir())
    flags = "--until-stable", "--outgroup", "d,e", "--json", "-"
    expected = json.loads(run("farris", "infer", tmp_path, *flags))
    assert 25 < expected["loci"] < 600
    engine = farris.Engine(outgroup=["d", "e"])
    engine.add_files(files[:before])
    assert engine.add_files(files[before:], until_stable=True).settled
    estimate = engine.estimate()
    assert (estimate.loci, estimate.newick) == (expected["loci"], expected["newick"])
    assert "rule for stopping" in estimate.render("methods")


def test_one_long_alignment_gives_a_tree_and_advice(tmp_path):
    (tmp_path / "all.fa").write_text(fasta(next(iter(farris.Simulator(sites=6000).loci(1)))))
    with pytest.warns(farris.FarrisWarning, match="`partitions`"):
        estimate = farris.infer(tmp_path / "all.fa")
    assert "lone_alignment" in [each.kind for each in estimate.diagnostics]
