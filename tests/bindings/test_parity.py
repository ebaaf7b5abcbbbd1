"""Every binding gives the command's tree, byte for byte, and shares its checkpoints.

A driver takes FOLDER, a checkpoint of the first half of its files, a path for a checkpoint, and
options as KEY=VALUE. It prints three trees: from the files, from memory, and from the checkpoint
merged with the second half of the files, which is the state that it saves.
"""

import os
import random
import sys
from pathlib import Path

import farris
import pytest
from binding_support import ODD_NAMES, command_tree, renamed, run, write_loci

DRIVERS = Path(__file__).parent / "parity"
BINDINGS = {
    "python": [sys.executable, DRIVERS / "driver.py"],
    "r": ["Rscript", DRIVERS / "driver.R"],
    "rust": ["cargo", "run", "--quiet", "--manifest-path", DRIVERS / "rust/Cargo.toml", "--"],
}
CASES = {
    "defaults": {},
    "options": {"method": "quantile", "outgroup": "Müller’s 鸟", "min_taxa": "7"},
    "published data": {},
}


@pytest.fixture(scope="module")
def ragged(tmp_path_factory):
    """Hard enough for support to vary, with odd names, absent taxa and missing data."""
    chance = random.Random(1)
    simulated = farris.Simulator(taxa=9, height=1, sites=300, seed=4).loci(120)
    loci = []
    for locus in renamed(simulated, [*ODD_NAMES, "x", "y", "z"]):
        sites = chance.randrange(150, 300)
        kept = chance.sample(sorted(locus), chance.randrange(5, 10))
        loci.append({name: chance.choice("-?NRa") * 9 + locus[name][:sites] for name in kept})
    return write_loci(tmp_path_factory.mktemp("ragged"), loci)


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("binding", BINDINGS)
def test_the_same_tree_as_the_command(binding, case, ragged, tmp_path):
    folder = ragged
    if case == "published data":
        if not os.environ.get("FARRIS_SHARED"):
            pytest.skip("FARRIS_SHARED does not name the published data")
        folder = Path(os.environ["FARRIS_SHARED"], "data/yeast/loci")
    options = CASES[case]
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in options.items()]
    expected = command_tree(folder, *flags)
    files = sorted(folder.iterdir())
    command_tree(*files[: len(files) // 2], *flags, "--save", tmp_path / "half")

    arguments = folder, tmp_path / "half", tmp_path / "all", *map("=".join, options.items())
    assert run(*BINDINGS[binding], *arguments).splitlines() == [expected] * 3
    estimating = [flag for flag in flags if not flag.startswith("--min-taxa")]
    assert run("farris", "tree", tmp_path / "all", *estimating).strip() == expected
