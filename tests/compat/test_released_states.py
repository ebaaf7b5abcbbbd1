"""Checkpoints that each release wrote still open whole, resume, and merge with new states."""

import gzip
import json
import shutil
import subprocess

import pytest
from compat_support import FARRIS, OLD_LOCI, RELEASES, STATES, result, run, sections, write_loci

# New loci are added to these, so they must mean what they meant in the release.
LASTING = ["TAXA", "SMAP", "COVR", "TRIP"]
RELEASED = sorted(
    state for release in RELEASES for state in release.glob("*.farris") if state.stem in STATES
)

pytestmark = pytest.mark.parametrize("case", RELEASED, ids=lambda p: f"{p.parent.name}-{p.stem}")


@pytest.fixture
def old_loci(case):
    """The loci that the release's state was made from."""
    return write_loci("old", range(OLD_LOCI), STATES[case.stem][0])


@pytest.fixture
def new_loci(case):
    """Thirty more, which have one more taxon."""
    return write_loci("more", range(OLD_LOCI, OLD_LOCI + 30), STATES[case.stem][0])


def released_result(case):
    return json.loads(case.with_suffix(".json").read_text())


def read(case, *folders, store_bytes=0):
    flags = *STATES[case.stem][1], "--store-bytes", store_bytes
    run("infer", *folders, *flags, "--no-tree", "--save", "new")
    return "new"


def lasting(checkpoint):
    found = sections(checkpoint)
    # The rest of each entry of PAIR comes from the loci's trees, whose method may improve.
    pair = found["PAIR"]
    site_counts = b"".join(pair[at : at + 16] for at in range(0, len(pair), 32))
    # The last four bytes of a sketch's head, its range, are now rounded to whole bins.
    taxa = int.from_bytes(found["TAXA"][:4], "little")
    heads = 16 * taxa * (taxa - 1) // 2
    sketches = [found["SKCH"][at : at + 12] for at in range(0, heads, 16)], found["SKCH"][heads:]
    return {tag: found[tag] for tag in LASTING} | {"PAIR": site_counts, "SKCH": sketches}


def assert_same_statistics(one, other):
    one, other = lasting(one), lasting(other)
    assert [tag for tag in one if one[tag] != other[tag]] == []


def clades(newick):
    open_clades, closed = [[]], set()
    for piece in newick.replace("(", "(,").replace(")", ",)").split(","):
        if piece == "(":
            open_clades.append([])
        elif piece.startswith(")"):
            closed.add(frozenset(taxa := open_clades.pop()))
            open_clades[-1] += taxa
        else:
            open_clades[-1].append(piece.split(":")[0])
    return closed


def test_it_is_saved_again_with_nothing_lost(case):
    run("merge", "-o", "again", case)
    before, after = sections(case), sections("again")
    assert_same_statistics(case, "again")
    # A state with a store keeps its loci in the ledger, and draws its reservoir from them.
    kept = ["RSVR" if "RSVR" in before else "LOCI", "PAIR"]
    assert [tag for tag in kept if before[tag] != after[tag]] == []


@pytest.mark.parametrize("method", ["auto", "summary", "quantile", "metal"])
def test_it_gives_the_counts_and_the_clades_that_it_gave(case, method):
    if method == "quantile" and STATES[case.stem][0] != "alignments":
        pytest.skip("the quantile method needs alignments")
    then = released_result(case)
    outgroup = then["by_taxon"][-1]["name"]
    now = result("tree", case, "--method", method, "--outgroup", outgroup)
    assert clades(now["newick"]) == clades(then["newick"])
    assert (now["loci"], now["taxa"], now["sites"]) == (then["loci"], then["taxa"], then["sites"])
    for taxon_now, taxon_then in zip(now["by_taxon"], then["by_taxon"], strict=True):
        assert all(taxon_now[key] == taxon_then[key] for key in ("name", "loci", "sites"))


def test_the_same_loci_give_the_same_sums_today(case, old_loci):
    assert_same_statistics(case, read(case, old_loci))


def test_resuming_counts_only_the_new_loci(case, old_loci, new_loci):
    shutil.copy(case, "state")
    # No flags are given: the state brings its map, filters and reservoir size.
    for _ in range(2):
        resumed = result("infer", new_loci, "--resume", "state", "--save", "state")
        assert resumed["loci"] == released_result(case)["loci"] + 30
    assert_same_statistics("state", read(case, old_loci, new_loci))


def test_given_its_files_again_it_gains_a_store(case, old_loci, new_loci):
    run("infer", old_loci, new_loci, "--resume", case, "--no-tree", "--save", "state")
    assert sections("state") == sections(read(case, old_loci, new_loci, store_bytes=256 << 20))


def test_it_knows_its_files_when_renamed_and_compressed(case, old_loci):
    for file in sorted(old_loci.iterdir())[:20]:
        file.with_name(f"copy_{file.name}.gz").write_bytes(gzip.compress(file.read_bytes()))
        file.unlink()
    old_loci.rename("moved")
    assert result("infer", "moved", "--resume", case)["loci"] == released_result(case)["loci"]


def test_it_knows_some_of_its_loci_in_a_pipe(case, old_loci):
    text = sorted(old_loci.iterdir())[1].read_bytes()
    command = [FARRIS, "infer", "-", "--resume", case, "--json", "-"]
    done = subprocess.run(command, input=text, capture_output=True, check=True)
    assert json.loads(done.stdout)["loci"] == released_result(case)["loci"]


def test_a_changed_file_needs_all_the_others_or_a_store(case, old_loci, new_loci):
    some = sorted(old_loci.iterdir())[:10]
    shutil.copy(sorted(new_loci.iterdir())[1], some[1])
    shutil.copy(case, "state")
    has_store = case.parent not in RELEASES[:2]
    run("infer", *some, "--resume", "state", "--save", "state", status=0 if has_store else 1)
    assert_same_statistics(read(case, old_loci) if has_store else case, "state")
    resumed = result("infer", old_loci, "--resume", "state")
    assert resumed == result("infer", old_loci, *STATES[case.stem][1])


def test_it_merges_with_a_new_state_in_either_order(case, old_loci, new_loci):
    new = read(case, new_loci)
    run("merge", "-o", "old_first", case, new)
    run("merge", "-o", "new_first", new, case)
    assert sections("old_first") == sections("new_first")
    assert result("tree", "old_first")["loci"] == released_result(case)["loci"] + 30
    assert_same_statistics("old_first", read(case, old_loci, new_loci))


def test_it_does_not_merge_with_its_own_loci(case, old_loci):
    run("merge", "-o", "twice", case, read(case, old_loci), status=1)
