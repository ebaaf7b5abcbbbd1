"""A checkpoint of unaligned samples that release 0.3.0 wrote can still be added to and cut."""

import json

from compat_support import HERE, result, run, write_samples

STATE = HERE / "0.3.0/samples.farris"
HELD = ["a1", "a2", "b", "d", "e"]


def test_it_gives_the_counts_that_it_gave():
    then, now = json.loads(STATE.with_suffix(".json").read_text()), result("tree", STATE)
    assert [now[key] for key in ("loci", "taxa")] == [then[key] for key in ("loci", "taxa")]
    assert [taxon["sites"] for taxon in now["by_taxon"]] == [t["sites"] for t in then["by_taxon"]]


def test_a_sample_is_added_without_the_files_of_the_others():
    run("infer", write_samples("more", ["c"]), "--resume", STATE, "--save", "state")
    assert run("tree", "state") == run("infer", write_samples("all", [*HELD, "c"]))


def test_a_sample_is_removed_without_the_files_of_the_others():
    run("remove", STATE, "--exclude", "a2", "-o", "state")
    rest = [name for name in HELD if name != "a2"]
    assert run("tree", "state") == run("infer", write_samples("rest", rest))
