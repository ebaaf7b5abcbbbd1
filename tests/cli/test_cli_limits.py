"""The command under the limits that a batch system sets, and without Linux's own calls."""

import os
import re
import resource
import subprocess
from pathlib import Path

import pytest
from cli_support import fill, result, tree, wait_for

MB = 1 << 20


def limited(**limits):
    def apply():
        for name, size in limits.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (size, size))

    # glibc would allow fewer heaps on a machine with few processors than on a cluster's node.
    return {"preexec_fn": apply, "env": os.environ | {"MALLOC_ARENA_MAX": "64"}}


def test_threads_leave_most_of_the_address_space_for_data(files, start):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    arguments = "infer", "-", "--threads", 32, "--every", 100
    process = start(*arguments, **pipes, **limited(AS=1000 * MB, STACK=8 * MB))
    process.stdin.write("".join(file.read_text() for file in files))
    process.stdin.flush()
    assert process.stdout.readline()
    status = Path(f"/proc/{process.pid}/status").read_text()
    assert 1 < int(re.search(r"Threads:\s*(\d+)", status)[1]) < 8
    assert int(re.search(r"VmSize:\s*(\d+) kB", status)[1]) * 1024 < 500 * MB


@pytest.mark.parametrize("limits", [{"AS": 1000 * MB}, {"AS": 200 * MB}, {"DATA": 200 * MB}])
def test_many_threads_under_a_limit_give_the_same_tree(limits, loci):
    assert tree(loci, "--threads", 32, "--save", "state", **limited(**limits)) == tree(loci)


def test_it_saves_as_it_reads_where_no_thread_can_start(files, start):
    # A thread's stack is as large as the limit on the main one, and so cannot fit.
    no_threads = limited(AS=1000 * MB, STACK=2000 * MB)
    arguments = "infer", "-", "--save", "state", "--save-every", 0
    process = start(*arguments, stdin=subprocess.PIPE, text=True, **no_threads)
    process.stdin.write("".join(file.read_text() for file in files[:40]))
    process.stdin.flush()
    wait_for(Path("state").exists)
    assert len(os.listdir(f"/proc/{process.pid}/task")) == 1
    process.stdin.close()
    assert process.wait(60) == 0
    assert result("tree", "state")["loci"] == 40


def test_the_fallbacks_for_other_systems_give_the_same_bytes(loci):
    posix = os.environ | {"FARRIS_POSIX_ONLY": "1"}
    assert tree(loci, "--save", "posix", env=posix) == tree(loci, "--save", "linux")
    assert Path("posix").read_bytes() == Path("linux").read_bytes()
    assert tree(loci, "--threads", 32, "--save", "posix", **limited(AS=400 * MB) | {"env": posix})
    assert sorted(os.listdir()) == ["linux", "posix"]


def test_a_watch_polls_without_linuxs_notices(files, start):
    fill("data", [])
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    posix = os.environ | {"FARRIS_POSIX_ONLY": "1"}
    process = start("watch", "data", "--settle", 0.2, "-o", "tree.nwk", env=posix, **pipes)
    assert any("polling" in line for line in process.stderr)
    expected = tree(fill("data", files[:30]))
    wait_for(lambda: Path("tree.nwk").exists() and Path("tree.nwk").read_text() == expected)
