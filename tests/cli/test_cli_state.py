import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from cli_support import command, fasta, fill, result, rows_of, run, tree, wait_for


def saved_loci(path="state"):
    done = subprocess.run(command("tree", path, "--json", "-"), capture_output=True, check=False)
    return json.loads(done.stdout)["loci"] if done.returncode == 0 else 0


def test_merged_shards_give_the_bytes_of_one_run(loci):
    for shard in range(3):
        assert tree(loci, "--shard", f"{shard}/3", "--save", shard, "--no-tree") == ""
    run("merge", "-o", "a", 0, 1, 2)
    run("merge", "-o", "part", 2, 0)
    run("merge", "-o", "b", 1, "part")
    for output in ["--json", "-"], ["--method", "quantile", "--outgroup", "Fox"]:
        expected = run("infer", loci, *output).stdout
        assert run("tree", "a", *output).stdout == run("tree", "b", *output).stdout == expected


def test_merge_refuses_shared_loci_and_clashing_options(files):
    tree(*files[:20], "--save", "a")
    tree(*files[10:30], "--save", "b")
    tree(*files[30:40], "--save", "c", "--min-taxa", 4)
    assert "share 10 loci" in run("merge", "-o", "all", "a", "b", status=1).stderr
    assert "--min-taxa" in run("merge", "-o", "all", "a", "c", status=1).stderr
    assert not Path("all").exists()


def test_a_shard_too_small_for_a_tree_saves_and_succeeds(files):
    Path("two.fasta").write_text(fasta(dict(list(rows_of(files[0]).items())[:2])))
    Path("tree").write_text("stale")
    done = run("infer", "two.fasta", "--save", "a", "-o", "tree", "--json", "json")
    assert "no tree" in done.stderr
    assert Path("tree").read_text() == ""
    assert json.loads(Path("json").read_text())["newick"] is None
    run("tree", "a", status=1)
    tree(*files[1:], "--save", "b")
    run("merge", "-o", "all", "a", "b")
    assert run("tree", "all").stdout == tree("two.fasta", *files[1:])


def test_resume_takes_exactly_the_new_loci(loci, files):
    restart = ["--resume", "state", "--save", "state"]
    tree(fill("data", files[:70]), *restart)
    os.rename(fill("data", files[70:150]), "moved")
    assert "added 80 loci, and passed over 70" in run("infer", "moved", *restart).stderr
    assert tree(fill("new", files[150:]), *restart) == tree(loci)
    assert tree(loci, *restart) == tree(loci)


def test_resume_reports_a_changed_file(files):
    tree(fill("data", files[:20]), "--save", "state")
    changed = Path("data", files[3].name)
    changed.write_text(changed.read_text() + fasta({"Gnu": "A" * 500}))
    facts = result("infer", "data", "--resume", "state")
    assert facts["loci"] == 20
    assert any(files[3].name in warning for warning in facts["warnings"])


def test_a_misspelt_state_is_not_taken_for_a_first_run(loci):
    assert "stat" in run("infer", loci, "--resume", "stat", "--save", "state", status=1).stderr


def test_a_damaged_state_is_refused_and_kept(loci):
    tree(loci, "--save", "state")
    damaged = Path("state").read_bytes()[:-1]
    Path("state").write_bytes(damaged)
    run("infer", loci, "--resume", "state", "--save", "state", status=1)
    assert "state" in run("tree", "state", status=1).stderr
    assert Path("state").read_bytes() == damaged


def test_loci_before_a_bad_file_are_saved(files):
    Path("bad.fasta").write_text(">A\nACGT\n>B\nAC\n")
    run("infer", *files[:30], "bad.fasta", *files[30:], "--save", "state", status=1)
    assert saved_loci() == 30
    run("infer", "bad.fasta", "--save", "state", status=1)
    assert saved_loci() == 30


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_saves_while_the_pipe_is_silent(files, start, stop):
    process = start("infer", "-", "--save", "state", "--every", 20, stdin=-1, stdout=-1)
    process.stdin.write(b"".join(file.read_bytes() for file in files[:100]) + b">Ant\nACG")
    process.stdin.flush()
    lines = [process.stdout.readline() for _ in range(5)]
    process.send_signal(stop)
    assert process.wait(60) == -stop
    assert process.stdout.read() == b""
    assert run("tree", "state").stdout == lines[-1].decode()


def test_saves_at_intervals_survive_a_kill(files, start):
    process = start("infer", "-", "--save", "state", "--save-every", 0.05, stdin=-1)
    process.stdin.write(b"".join(file.read_bytes() for file in files[:101]))
    process.stdin.flush()
    wait_for(lambda: saved_loci() == 100)
    process.kill()
    process.wait()
    assert tree(*files[100:], "--resume", "state") == tree(*files)


def test_triplet(loci):
    tree(loci, "--save", "state")
    table = run("triplet", "state", "Ant", "Bee", "Eel", "--json", "json").stdout
    rows = {key: values for key, *values in (line.split("\t") for line in table.splitlines())}
    working = json.loads(Path("json").read_text())
    assert rows["spread_verdict"] == [working["spread_verdict"]] == ["Eel"]
    assert {"delta", "q_star", "s", "paper_verdict", "coupling"} <= rows.keys()
    assert list(map(float, rows["spread"])) == pytest.approx(working["spread"], rel=1e-5)
    assert "Gnu" in run("triplet", "state", "Ant", "Bee", "Gnu", status=1).stderr
