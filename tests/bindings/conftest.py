import farris
import pytest
from binding_support import SPECIES_TREE, command_tree, write_loci


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "ignore::farris.FarrisWarning")
    config.addinivalue_line("filterwarnings", "error::pytest.PytestUnraisableExceptionWarning")


@pytest.fixture(scope="session")
def loci():
    return [dict(locus) for locus in farris.Simulator(SPECIES_TREE, sites=500, seed=1).loci(200)]


@pytest.fixture(scope="session")
def folder(loci, tmp_path_factory):
    return write_loci(tmp_path_factory.mktemp("loci"), loci)


@pytest.fixture(scope="session")
def expected(folder):
    return command_tree(folder)
