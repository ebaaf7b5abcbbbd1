"""The command under the limits that a batch system sets, and without Linux's own calls."""

import os
import re
import resource
import subprocess
from pathlib import Path

import pytest
from cli_support import tree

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
