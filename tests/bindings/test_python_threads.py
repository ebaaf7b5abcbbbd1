import contextlib
import os
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import farris
import pytest
from binding_support import fasta, run


@pytest.fixture
def pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    return tmp_path / "pipe"


def test_threads_share_an_engine(loci, expected):
    engine = farris.Engine()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(engine.add, loci))
        assert set(pool.map(lambda _: engine.estimate().newick, range(4))) == {expected}


def test_a_call_releases_the_gil_and_outlasts_close(loci, pipe):
    """The call can end only if this thread runs while it waits in the library."""
    engine = farris.Engine()
    with ThreadPoolExecutor(1) as pool:
        reading = pool.submit(engine.add_files, pipe)
        with open(pipe, "w") as writer:
            engine.close()
            writer.writelines(map(fasta, loci))
        assert reading.result().added == len(loci)


def test_a_closed_handle_raises(loci, folder):
    with farris.Engine() as engine, farris.Simulator(taxa=4) as simulator:
        stream = engine.stream(folder, 10)
        estimate = next(stream)
    assert estimate.quantile("a", "b", 0.5) > 0
    estimate.close()
    engine.close()
    for use in (
        lambda: engine.add(loci[0]),
        lambda: engine.add_files(folder),
        lambda: engine.loci,
        lambda: farris.Engine().merge(engine),
        lambda: pickle.dumps(engine),
        lambda: next(stream),
        engine.estimate,
        lambda: estimate.newick,
        lambda: estimate.distances,
        lambda: estimate.triplet("a", "b", "c"),
        lambda: simulator.locus(0),
    ):
        with pytest.raises(ValueError, match="closed"):
            use()
    assert "closed" in repr(engine) and "closed" in repr(estimate)


def test_an_exception_from_progress_stops_the_call(folder):
    def progress(done, total):
        raise LookupError("enough")

    engine = farris.Engine()
    with pytest.raises(LookupError, match="enough"):
        engine.add_files(folder, progress=progress)
    assert engine.loci == 0


def test_ctrl_c_stops_a_long_call(loci, folder, pipe, expected):
    script = """
import farris, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
engine = farris.Engine()
engine.add_files(sys.argv[1])
try:
    engine.add_files(sys.argv[2])
except KeyboardInterrupt:
    print(engine.estimate())
"""
    command = [sys.executable, "-W", "ignore", "-c", script, folder, pipe]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
        deadline = threading.Timer(60, process.kill)
        deadline.start()
        # The input has no end, so only the signal can stop the reading.
        with contextlib.suppress(BrokenPipeError), open(pipe, "w") as writer:
            writer.writelines(map(fasta, loci))
            process.send_signal(signal.SIGINT)
            while True:
                writer.writelines(map(fasta, loci))
        output = process.stdout.read().decode()
        deadline.cancel()
    assert output.strip() == expected


def test_no_interrupt_is_lost_among_short_calls():
    script = """
import farris, signal
signal.signal(signal.SIGALRM, signal.default_int_handler)
engine = farris.Engine()
for attempt in range(300):
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.001 + attempt * 1e-6)
        for _ in range(100_000):
            engine.add({"a": "ACGT", "b": "ACGA", "c": "ACTA"})
        raise SystemExit("an interrupt was lost")
    except KeyboardInterrupt:
        pass
print(engine.taxa)
"""
    assert run(sys.executable, "-c", script) == "3\n"
