import pytest

pytest.register_assert_rewrite("compat_support")

from compat_support import MAP, OLD_LOCI, write_loci  # noqa: E402


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "map.txt").write_text(MAP)


@pytest.fixture(scope="session")
def old_loci(tmp_path_factory):
    """The loci that the release's states were made from."""
    return write_loci(tmp_path_factory.mktemp("old"), range(OLD_LOCI))


@pytest.fixture(scope="session")
def new_loci(tmp_path_factory):
    """Thirty more, which have one more taxon."""
    return write_loci(tmp_path_factory.mktemp("new"), range(OLD_LOCI, OLD_LOCI + 30))
