"""The library in a process that forks, that is ending, or that can start no thread."""

import os
import signal
import subprocess
import sys

import farris
import pytest

# `make release-check` also runs these under a Python that refuses threads at exit.
PRELUDE = """
import atexit, farris, os, sys, threading, time, warnings
warnings.simplefilter("ignore")
folder = sys.argv[1]
engine = farris.Engine(threads=4)

def in_child(work):
    if (child := os.fork()) == 0:
        work()
        sys.exit()
    assert os.waitpid(child, 0)[1] == 0
"""


def output_of(script, folder, cwd=None, limits="true"):
    """What the script prints. It must neither hang nor complain, and nor may its children."""
    command = "sh", "-c", f'{limits} && exec "$@"', "-", sys.executable, "-uc", PRELUDE + script
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, folder], cwd=cwd, start_new_session=True, **pipes) as process:
        try:
            output, errors = process.communicate(timeout=120)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            raise
    assert (process.returncode, errors) == (0, "")
    return output.splitlines()


def test_a_child_of_a_paused_stream_ends_or_is_told(folder, expected):
    script = """
stream = engine.stream(folder, 50)
next(stream)
in_child(lambda: None)
in_child(stream.close)
in_child(lambda: print(engine.estimate().loci))

def go_on():
    try:
        next(stream)
    except farris.InvalidArgumentError as error:
        print("fork" in str(error))

in_child(go_on)
print(list(stream)[-1])
"""
    assert output_of(script, folder) == ["50", "True", expected]


def test_a_child_goes_on_with_a_stream_that_has_no_threads(folder, expected):
    script = """
stream = engine.stream(folder, 50, threads=1)
next(stream)
in_child(lambda: print(list(stream)[-1]))
"""
    assert output_of(script, folder) == [expected]


def test_a_child_has_whole_loci_while_threads_are_adding(folder):
    script = """
locus = farris.Simulator(taxa=40, sites=64).locus(0)
adding = True

def add():
    while adding:
        engine.add(locus)

threads = [threading.Thread(target=add) for _ in range(3)]
for thread in threads:
    thread.start()

def check():
    engine.add(locus)
    print(engine.sites == 64 * engine.loci)
    os._exit(0)

for _ in range(30):
    time.sleep(0.002)
    in_child(check)
adding = False
"""
    assert output_of(script, folder) == ["True"] * 30


def test_a_child_ends_while_a_thread_waits_on_a_pipe(folder, tmp_path):
    script = """
os.mkfifo("pipe")
reading = threading.Thread(target=lambda: print(len(list(farris.read("pipe", threads=1)))))
reading.start()
with open("pipe", "w") as pipe:
    in_child(lambda: None)
    pipe.write(">a\\nACGT\\n>b\\nACGA\\n")
"""
    assert output_of(script, folder, tmp_path) == ["1"]


@pytest.mark.parametrize(
    "arrangement",
    [
        "atexit.register(engine.save, 'state')",
        "class Last:\n    def __del__(self, save=engine.save): save('state')\nlast = Last()",
    ],
    ids=["atexit", "finalizer"],
)
def test_an_engine_is_saved_as_python_ends(arrangement, folder, loci, tmp_path):
    output_of(f"engine.add_files(folder)\n{arrangement}", folder, tmp_path)
    assert farris.Engine.load(tmp_path / "state").loci == len(loci)


def test_calls_work_where_no_thread_can_start(folder, expected):
    script = """
try:
    threading.Thread().start()
except RuntimeError:
    print(farris.infer(folder, threads=4))
"""
    # A thread's stack is as large as the limit on the main one, and so cannot fit.
    limits = "export OPENBLAS_NUM_THREADS=1 && ulimit -s 4000000 && ulimit -v 3000000"
    assert output_of(script, folder, limits=limits) == [expected]
