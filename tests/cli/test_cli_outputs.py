import json
import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest
from cli_support import fill, result, run, tree


def test_files_replace_standard_output(loci):
    assert tree(loci, "-o", "tree", "--json", "json", "--report", "page") == ""
    assert Path("tree").read_text() == tree(loci)
    assert json.loads(Path("json").read_text())["loci"] == 200
    assert "Fox" in Path("page").read_text()
    assert sorted(os.listdir()) == ["json", "page", "tree"]


def test_a_file_is_replaced_whole_and_keeps_its_mode(loci):
    Path("tree").write_text("old")
    Path("tree").chmod(0o640)
    with open("tree") as reader:
        tree(loci, "-o", "tree")
        assert reader.read() == "old"
    assert Path("tree").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("flag", ["-o", "--save"])
def test_links_are_followed(loci, flag):
    os.mkdir("elsewhere")
    os.symlink("elsewhere/target", "link")
    for _ in range(2):
        tree(loci, flag, "link")
        assert Path("link").is_symlink()
        assert Path("elsewhere/target").stat().st_size > 0


def test_streams_are_written_in_place(loci, start):
    expected = tree(loci)
    assert tree(loci, "-o", "/dev/stdout") == expected
    assert tree(loci, "-o", "/dev/null", "--json", "/dev/null") == ""
    Path("log").write_text("before\n")
    with open("log", "a") as log:
        run("infer", loci, "-o", "/dev/stdout", stdout=log)
    assert Path("log").read_text() == "before\n" + expected
    os.mkfifo("fifo")
    start("infer", loci, "-o", "fifo")
    assert Path("fifo").read_text() == expected


@pytest.mark.parametrize("flag", ["-o", "--json", "--report", "--save"])
def test_an_input_is_never_replaced(files, flag):
    first, *others = sorted(fill("data", files[:5]).iterdir())
    os.symlink(first, "link")
    for arguments in [first, first, *others], [first, "data"], [first, *others], ["link", "data"]:
        run("infer", flag, *arguments, status=2)
    assert first.read_text() == files[0].read_text()


def test_a_state_or_a_map_is_never_replaced(loci):
    Path("map").write_text("Ant Ant\nBee Bee\nCod Cod\nDog Dog\nEel Eel\nFox Fox\n")
    tree(loci, "--save", "state")
    run("infer", loci, "--map", "map", "-o", "map", status=2)
    run("infer", loci, "--resume", "state", "--json", "state", status=2)
    run("tree", "state", "-o", "state", status=2)
    run("merge", "state", "-o", "state", status=2)
    assert result("tree", "state")["loci"] == 200


def test_outputs_may_lie_among_the_loci(files):
    fill("data", files[:30])
    outputs = ["-o", "data/a", "--json", "data/b", "--report", "data/c", "--save", "data/d"]
    for _ in range(2):
        tree("data", *outputs)
        assert Path("data/a").read_text() == tree(*files[:30])


def test_full_disk(loci):
    with open("/dev/full", "w") as full:
        assert "No space" in run("infer", loci, "--save", "state", stdout=full, status=1).stderr
        run("simulate", stdout=full, status=1)
    assert result("tree", "state")["loci"] == 200

    Path("json").write_text("old")
    limit = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))  # noqa: E731
    assert "json" in run("infer", loci, "--json", "json", preexec_fn=limit, status=1).stderr
    assert Path("json").read_text() == "old"
    assert sorted(os.listdir()) == ["json", "state"]


def test_closed_pipe_ends_quietly_with_the_state_saved(loci, start):
    reader, writer = os.pipe()
    os.close(reader)
    arguments = ["infer", loci, "--every", 10, "--save", "state", "--quiet"]
    process = start(*arguments, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert process.communicate()[1] == b""
    assert process.returncode == -signal.SIGPIPE
    assert result("tree", "state")["loci"] == 10
