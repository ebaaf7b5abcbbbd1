from pathlib import Path

from cli_support import counts, parse, run


def test_folder_and_pipe_hold_the_same_loci():
    model = ["simulate", "--taxa", 5, "--sites", 70, "--seed", 9]
    run(*model, "--loci", 7, "-o", "a/b", "--true-tree", "a/true.nwk")
    run(*model, "--loci", 5, "-o", "a/b", "--first", 8)
    piped = run(*model, "--loci", 12).stdout
    assert piped == "".join(file.read_text() for file in sorted(Path("a/b").iterdir()))
    assert piped != run(*model[:-1], 10, "--loci", 12).stdout
    found = counts(run("check", "-", input=piped).stdout)
    assert (found["loci"], found["taxa"], found["sites"]) == (12, 5, 840)
    true_tree = run(*model, "--loci", 0, "--true-tree", "-").stdout
    assert true_tree == Path("a/true.nwk").read_text()
    assert len(parse(true_tree).taxon_namespace) == 5


def test_earlier_loci_are_neither_replaced_nor_mixed_with():
    run("simulate", "--loci", 3, "-o", "data")
    before = Path("data/locus000003.fasta").read_text()
    run("simulate", "--loci", 3, "-o", "data", "--seed", 2, status=1)
    run("simulate", "--loci", 3, "-o", "data", "--seed", 2, "--first", 3, status=1)
    assert Path("data/locus000003.fasta").read_text() == before


def test_a_bad_species_tree_is_bad_input():
    Path("species.nwk").write_text("((A,B),C);")
    done = run("simulate", "--species-tree", "species.nwk", "--loci", 1, status=1)
    assert "species.nwk" in done.stderr
