import pytest

pytest.register_assert_rewrite("release_support")

from release_support import WORK, newest, run  # noqa: E402


@pytest.fixture(scope="session")
def archive(tmp_path_factory):
    """The prefix that the archive unpacks to, under a name that it was not built with."""
    folder = tmp_path_factory.mktemp("archive")
    run("tar", "-xf", newest("dist/farris-*-linux-x86_64.tar.gz"), cwd=folder)
    [unpacked] = folder.iterdir()
    return unpacked.rename(folder / "moved")


@pytest.fixture(scope="session")
def loci(tmp_path_factory):
    folder = tmp_path_factory.mktemp("simulated") / "loci"
    run("farris", "simulate", "--taxa=20", "--loci=150", "--sites=700", "-o", folder)
    return folder


@pytest.fixture(scope="session")
def expected(loci):
    """The tree from the ordinary build."""
    return run("farris", "infer", loci)


@pytest.fixture(scope="session", autouse=True)
def work_folder():
    WORK.mkdir(parents=True, exist_ok=True)
