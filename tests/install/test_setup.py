"""How tools/setup.sh gets a toolchain on a system without apt, such as a cluster."""

import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def setup(tmp_path):
    """Runs a copy of the script, with only basic tools and the folder `bin` on the PATH."""
    for name in ("tools/setup.sh", "packaging/environment.yml"):
        (tmp_path / name).parent.mkdir()
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "bin").mkdir()
    for tool in ("bash", "cmp", "cp", "dirname", "mkdir", "rm"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))

    def run(purpose):
        command = tmp_path / "tools/setup.sh", purpose
        path = {"PATH": str(tmp_path / "bin")}
        return subprocess.run(command, env=path, capture_output=True, text=True)

    return run


def test_with_no_way_to_install_it_says_what_is_needed(setup):
    assert setup("toolchain").stdout == "system\n"
    refusal = setup("build")
    assert refusal.returncode == 1
    assert all(word in refusal.stderr for word in ("bazel", "g++", "libhwy", "micromamba"))
    refusal = setup("conda")
    assert refusal.returncode == 1 and "micromamba, mamba or conda" in refusal.stderr


@pytest.mark.parametrize("name", ["micromamba", "mamba", "conda"])
def test_the_environment_is_made_once_and_again_when_its_file_changes(name, setup, tmp_path):
    stand_in = tmp_path / "bin" / name
    stand_in.write_text('#!/bin/sh\necho "$*" >>calls\nmkdir build/conda\n')
    stand_in.chmod(0o755)
    assert setup("toolchain").stdout == "conda\n"
    for _ in range(2):
        assert setup("conda").returncode == 0
    [call] = (tmp_path / "calls").read_text().splitlines()
    assert f"--prefix {tmp_path}/build/conda --file packaging/environment.yml" in call
    with open(tmp_path / "packaging/environment.yml", "a") as file:
        file.write("  - cmake\n")
    assert setup("conda").returncode == 0
    assert (tmp_path / "calls").read_text().splitlines() == [call, call]
