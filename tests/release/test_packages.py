"""The wheel and the conda package install and work, and R and Rust build against each prefix."""

import os
import shutil
import sys

import pytest
from release_support import ROOT, conda_command, newest, run


def create_environment(prefix, *packages):
    channel = "--override-channels", "--channel", "conda-forge"
    run(conda_command(), "create", "--yes", "--quiet", "--prefix", prefix, *channel, *packages)
    return prefix


@pytest.fixture(scope="module")
def conda_package(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("conda") / "new"
    return create_environment(prefix, newest("dist/conda/linux-64/farris-*.conda"))


def test_the_conda_package_runs_the_main_job(conda_package, loci, expected, tmp_path):
    assert list(conda_package.glob("conda-meta/farris-*.json"))
    outputs = "--report", tmp_path / "tree.html"
    assert run(conda_package / "bin/farris", "infer", loci, *outputs, env={}) == expected


def test_the_wheel_is_for_glibc_2_17_and_works_as_python_3_12_1_ends(loci, expected, tmp_path):
    """That release of Python refuses to start threads for atexit functions."""
    wheel = newest("dist/farris-*.whl")
    assert "manylinux_2_17_x86_64" in wheel.name
    prefix = create_environment(tmp_path / "python", "python=3.12.1", "numpy", "pytest")
    python = prefix / "bin/python"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", wheel)
    assert run(prefix / "bin/farris", "infer", loci, env={}) == expected
    variables = {"PATH": f"{prefix}/bin:{os.defpath}", "FARRIS_BINDINGS": str(tmp_path)}
    run(python, "-m", "pytest", "tests/bindings/test_python_hosts.py", cwd=ROOT, env=variables)


@pytest.fixture(params=["archive", "conda_package"])
def variables(request):
    return os.environ | {
        "PKG_CONFIG_PATH": f"{request.getfixturevalue(request.param)}/lib/pkgconfig"
    }


def assert_uses(program, variables):
    found = [line.split()[2] for line in run("ldd", program).splitlines() if "libfarris" in line]
    wanted = os.path.join(variables["PKG_CONFIG_PATH"], "../libfarris.so.1")
    assert len(found) == 1 and os.path.samefile(found[0], wanted)


def test_the_r_package_builds_against_it(variables, loci, expected, tmp_path):
    source = shutil.copytree(ROOT / "bindings/r", tmp_path / "source")
    run("R", "CMD", "INSTALL", f"--library={tmp_path}", source, env=variables)
    assert_uses(tmp_path / "farris/libs/farris.so", variables)
    script = "writeLines(farris::farris_infer(commandArgs(TRUE))$farris$newick)"
    assert (
        run("Rscript", "-e", script, loci, env=os.environ | {"R_LIBS": str(tmp_path)}) == expected
    )


def test_the_crate_builds_against_it(variables, loci, expected, tmp_path):
    files = sorted(loci.iterdir())
    run("farris", "infer", *files[: len(files) // 2], "--save", tmp_path / "half")
    manifest = ROOT / "tests/bindings/parity/rust/Cargo.toml"
    cargo = "cargo", "run", "--quiet", "--manifest-path", manifest, "--target-dir", tmp_path
    trees = run(*cargo, "--", loci, tmp_path / "half", tmp_path / "all", env=variables)
    assert trees == expected * 3
