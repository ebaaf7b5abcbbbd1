"""Rows that do not belong are masked by default, and the user is told."""

from pathlib import Path

from cli_support import fasta, fill, result, rows_of, run, tree


def reverse_complement(row):
    return row[::-1].translate(str.maketrans("ACGT", "TGCA"))


def spoil(folder, count, change):
    """Changes the first taxon's row in some loci. Returns its name and the bases changed."""
    bases = 0
    for file in sorted(Path(folder).iterdir())[:count]:
        rows = rows_of(file)
        name = min(rows)
        rows[name] = change(rows[name])
        bases += len(rows[name])
        file.write_text(fasta(rows))
    return name, bases


def test_a_reversed_row_counts_as_missing_and_is_named(files):
    name, bases = spoil(fill("reversed", files[:40]), 1, reverse_complement)
    spoil(fill("missing", files[:40]), 1, lambda row: "-" * len(row))
    masked, missing = (result("infer", folder) for folder in ("reversed", "missing"))
    assert tip_length(masked, name) < 1.05 * tip_length(missing, name)
    assert tip_length(result("infer", "reversed", "--no-mask"), name) > 1.2 * tip_length(
        masked, name
    )
    said = " ".join(run("infer", "reversed").stderr.split())
    assert f"{name} ({bases:,} in 1 locus)" in said
    assert "--no-mask" in said
    assert "heavily_masked" not in masked["warning_kinds"]
    assert "treated as missing" not in run("infer", "reversed", "--no-mask").stderr


def tip_length(found, name):
    after = found["newick"].partition(f"{name}:")[2]
    return float(after.replace(")", ",").partition(",")[0])


def test_clean_loci_give_the_same_tree_either_way(loci):
    assert tree(loci) == tree(loci, "--no-mask")
    assert "treated as missing" not in run("infer", loci).stderr


def test_a_sample_that_is_reversed_throughout_is_warned_of(files):
    name, _ = spoil(fill("reversed", files[:20]), 20, reverse_complement)
    for method in ("auto", "metal", "quantile"):
        run("infer", "reversed", "--method", method, "--save", f"{method}.state")
        found = result("tree", f"{method}.state", "--method", method)
        warning = found["warnings"][found["warning_kinds"].index("heavily_masked")]
        assert f"{name} (20 of its 20 loci)" in warning
