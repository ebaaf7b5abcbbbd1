"""The texts that the command writes, and its diagnostics, as the bindings give them."""

import json
import re
import sys
from pathlib import Path

import farris
import pytest
from binding_support import ODD_NAMES, fasta, renamed, run, write_loci

DRIVERS = Path(__file__).parent / "parity"
FORMATS = ["json", "nexus", "gene_trees", "loci_table", "masked", "bootstrap_trees"]
FLAGS = {"newick": "-o"} | {name: "--" + name.replace("_", "-") for name in FORMATS}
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
    simulator = farris.Simulator("(((a:1,b:1):0.25,c:2):0.25,(d:1,e:1):1);", sites=300, seed=1)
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


@pytest.fixture(scope="module")
def with_gene_flow(tmp_path_factory):
    """Loci, a third of which have c from the ancestor of d, and the command's JSON of them."""
    trees = {
        "((((a:2,b:2):2,c:4):2,((d:2,e:2):2,f:4):2):2,g:8);": 200,
        "(((a:2,b:2):4,(((d:1,c:1):1,e:2):2,f:4):2):2,g:8);": 100,
    }
    loci = [each for tree, n in trees.items() for each in farris.Simulator(tree, sites=500).loci(n)]
    folder = write_loci(tmp_path_factory.mktemp("flow"), loci)
    facts = json.loads(run("farris", "infer", folder, "--json", "-"))
    assert facts["affinities"]
    return folder, facts


def test_python_has_the_branches_and_affinities_of_the_json(with_gene_flow):
    folder, facts = with_gene_flow
    estimate = farris.infer(folder, lengths="coalescent")
    assert [vars(affinity) for affinity in estimate.affinities] == facts["affinities"]
    assert estimate.masked_sites == facts["masked_sites"]
    for branch, expected in zip(estimate.branches, facts["branches"], strict=True):
        assert vars(branch) == {"node": branch.node, **expected}
        assert estimate.nodes.length[branch.node] / branch.coalescent_length in (0.5, 1)
    assert "nan" not in estimate.to_svg()


FIGURES_IN_R = """tree <- farris::farris_infer(commandArgs(TRUE)); found <- tree$farris
b <- found$branches; a <- found$affinities; join <- function(x) vapply(x, paste, "", collapse = "")
stopifnot(abs(as.numeric(tree$node.label[b$node - 7]) - b$support) < 0.001)
second <- b$concordance[, 2]
writeLines(sprintf("%s %.4f %d %.4f", join(b$taxa), second, b$loci, b$coalescent_length))
writeLines(sprintf("%s %s %.4f", join(a$a), join(a$b), a$excess))"""


@pytest.mark.parametrize(
    "driver",
    [["Rscript", "-e", FIGURES_IN_R.replace("\n", ";")], [*BINDINGS["rust"][:-1], "figures"]],
    ids=["r", "rust"],
)
def test_r_and_rust_have_them_too(driver, with_gene_flow):
    folder, facts = with_gene_flow
    expected = [
        f"{''.join(b['taxa'])} {b['concordance'][1]:.4f} {b['loci']} {b['coalescent_length']:.4f}"
        for b in facts["branches"]
    ] + [f"{''.join(a['a'])} {''.join(a['b'])} {a['excess']:.4f}" for a in facts["affinities"]]
    assert run(*driver, folder).splitlines() == expected
