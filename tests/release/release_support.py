"""What the checks of a release share. `make release-check` builds the packages and runs them."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build/release"  # kept between runs, so that the next one builds less
BAZEL_FLAGS = shlex.split(os.environ.get("FARRIS_BAZEL_FLAGS", ""))


def run(*command, **options):
    """The standard output of a command that must succeed."""
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, (done.stdout + done.stderr)[-6000:]
    return done.stdout


def newest(pattern):
    return max(ROOT.glob(pattern), key=os.path.getmtime)


def conda_command():
    return next(filter(None, map(shutil.which, ["micromamba", "mamba", "conda"])))


def run_tests(*arguments, prefix):
    """Runs some of the project's other tests, against the farris in `prefix`."""
    variables = {"FARRIS": f"{prefix}/bin/farris", "FARRIS_PREFIX": str(prefix)}
    variables["PKG_CONFIG_PATH"] = f"{prefix}/lib/pkgconfig"
    run(sys.executable, "-m", "pytest", "-q", *arguments, cwd=ROOT, env=os.environ | variables)


def unpacked_state(command, loci, path):
    """The sections of the state that `command` saves for these loci."""
    run(*command, "infer", loci, "--no-tree", "--save", path)
    return subprocess.check_output(["zstd", "-d"], input=path.read_bytes()[28:])


def assert_same_results(command, loci, scratch):
    """The state has the ordinary build's bytes, and each method gives its tree."""
    theirs = unpacked_state(command, loci, scratch / "theirs")
    is_same = theirs == unpacked_state(["farris"], loci, scratch / "ours")
    assert is_same
    for method in ("auto", "summary", "quantile", "metal"):
        arguments = "tree", scratch / "theirs", "--method", method
        assert run(*command, *arguments) == run("farris", *arguments)
