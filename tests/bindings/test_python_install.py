"""Each way to install, into a new venv outside the checkout."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from binding_support import BUILT, ROOT, run

ENVIRONMENT = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
# What the manylinux standard lets a wheel take from the system: the C and C++ runtimes, and zlib.
SYSTEM = re.compile(r"(libc|libm|libstdc\+\+|libgcc_s|libz)\.so")


def only(pattern):
    [path] = (BUILT / "dist").glob(pattern)
    return path


def install(source, venv):
    run(sys.executable, "-m", "venv", "--without-pip", venv, env=ENVIRONMENT)
    pip = sys.executable, "-m", "pip", "--python", venv / "bin/python"
    run(*pip, "install", "--no-compile", source, cwd=venv, env=ENVIRONMENT)


def check(venv, folder, expected):
    bare = {"cwd": venv, "env": {"PATH": str(venv / "bin")}}
    script = "import farris, sys; print(farris.infer(sys.argv[1]))"
    assert run("python", "-c", script, folder, **bare).strip() == expected
    assert run("farris", "infer", folder, **bare).strip() == expected
    assert subprocess.run(["farris", "--no-such-flag"], capture_output=True, **bare).returncode == 2


def test_the_wheel_stands_alone(tmp_path, folder, expected):
    install(only("*manylinux*.whl"), tmp_path)
    check(tmp_path, folder, expected)
    [package] = tmp_path.glob("lib/python*/site-packages/farris")
    assert (package / "py.typed").exists()
    for native in "bin/farris", "lib/libfarris.so.1":
        found = re.findall(r"(\S+) => (\S+)", run("ldd", package / "_native" / native))
        outside = [name for name, path in found if not path.startswith(str(tmp_path))]
        assert len(outside) < len(found)
        assert [name for name in outside if not SYSTEM.match(name)] == []


def test_the_source_archive_leaves_no_server(tmp_path, folder, expected):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(ENVIRONMENT, "TMPDIR", str(scratch))
        install(only("*.tar.gz"), tmp_path / "venv")
    check(tmp_path / "venv", folder, expected)
    assert str(scratch) not in run("ps", "-eww", "-o", "args")
    assert not list(scratch.glob("farris-*"))


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_a_git_repository(tmp_path, folder, expected):
    # A copy of the work tree, so that changes are tested before they are committed.
    repository = tmp_path / "repository"
    listing = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in filter(lambda name: (ROOT / name).is_file(), listing.split("\0")):
        (repository / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, repository / name, follow_symlinks=False)
    git = "git", "-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"
    for step in ["init"], ["add", "."], ["commit", "--message=Copy"]:
        run(*git, *step, cwd=repository)
    install(f"git+file://{repository}", tmp_path / "venv")
    check(tmp_path / "venv", folder, expected)


@pytest.mark.parametrize(
    ("tools", "advice"),
    [
        (["g++", "pkg-config"], "sudo apt-get install bazel-bootstrap libabsl-dev"),
        (["bazel"], "sudo apt-get install g++ pkg-config libabsl-dev"),
    ],
)
def test_a_source_build_says_what_to_install(tools, advice, tmp_path):
    run("tar", "-xf", only("*.tar.gz"), "--strip-components=1", cwd=tmp_path)
    for tool in tools:
        (tmp_path / tool).symlink_to(shutil.which(tool))
    result = subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "--target=wheel"],
        cwd=tmp_path,
        env={"PATH": str(tmp_path), "PKG_CONFIG_LIBDIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert result.returncode == 1
    assert advice in result.stderr
    assert "Traceback" not in result.stderr


def test_every_package_has_the_librarys_version():
    version = re.search(r"\d+\.\d+\.\d+", run("farris", "--version"))[0]
    assert only("*.tar.gz").name == f"farris-{version}.tar.gz"
    assert (BUILT / f"farris_{version}.tar.gz").exists()
