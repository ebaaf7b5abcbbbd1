"""An ordinary user builds and installs farris with nothing but conda-forge's packages."""

import os
import pwd
import shutil
from pathlib import Path

import pytest
from release_support import ROOT, WORK, assert_same_results, conda_command, run, run_tests

HOME = WORK / "home"
# What any Linux has. There is no compiler, Bazel, Java, pkg-config or apt among them.
BASIC_TOOLS = """awk basename bash cat chmod cmp cp cut dirname env expand grep head id install ln
    ls make mkdir mktemp mv readlink realpath rm sed sh sort tail touch tr uname"""


def copy_sources(checkout):
    checkout.mkdir(parents=True, exist_ok=True)
    for entry in checkout.iterdir():
        if entry.name != "build":
            run("rm", "-rf", entry)
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in [*names.split("\0"), "user.bazelrc"]:
        if (ROOT / name).is_file():
            (checkout / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, checkout / name)


def as_ordinary_user():
    """Options for `run`. Root hands the home folder to the user nobody."""
    tools = HOME / "bin"
    shutil.rmtree(tools, ignore_errors=True)
    tools.mkdir()
    for tool in [*map(shutil.which, BASIC_TOOLS.split()), conda_command()]:
        (tools / Path(tool).name).symlink_to(tool)
    network = ("PROXY", "SSL_CERT_FILE", "CURL_CA_BUNDLE", "REQUESTS_CA_BUNDLE", "SSL_VERIFY")
    variables = {key: value for key, value in os.environ.items() if key.upper().endswith(network)}
    account = pwd.getpwnam("nobody") if os.geteuid() == 0 else pwd.getpwuid(os.geteuid())
    options = {"env": variables | {"HOME": str(HOME), "PATH": str(tools), "USER": account.pw_name}}
    if os.geteuid() == 0:
        run("chown", "-R", f"{account.pw_uid}:{account.pw_gid}", HOME)
        options |= {"user": account.pw_uid, "group": account.pw_gid, "extra_groups": []}
    return options


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """What the user's `make install` gave, moved away while the build's folder is out of reach."""
    checkout = HOME / "farris"
    copy_sources(checkout)
    shutil.rmtree(HOME / "prefix", ignore_errors=True)
    user = as_ordinary_user() | {"cwd": checkout}
    assert run("make", "demo", **user).splitlines()[-1].endswith(");")
    run("make", "install", "PREFIX=~/prefix", **user)
    run("tools/conda_bazel.sh", "shutdown", **user)
    hidden = (checkout / "build").rename(checkout / "hidden")
    yield Path(shutil.move(HOME / "prefix", tmp_path_factory.mktemp("installed")))
    hidden.rename(checkout / "build")


def test_it_gives_the_same_bytes_as_the_other_toolchain(installed, loci, tmp_path):
    assert_same_results([installed / "bin/farris"], loci, tmp_path)


def test_it_serves_programs_built_with_the_systems_older_compiler(installed):
    tests = "tests/compat/test_released_bindings.py", "tests/install/test_cmake_example.py"
    run_tests(*tests, prefix=installed)
