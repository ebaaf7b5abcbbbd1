"""The command keeps the flags, the JSON keys and the kinds of warning of every release."""

import shutil
from pathlib import Path

import pytest
from compat_support import RELEASES, ROOT, make_locus, pinned, result, run, write_loci

# What each command needs beside the flag under test, and the status that it should then give.
# A watch would never end, so it gets a missing folder: status 1, where a bad flag gives 2.
COMMANDS = {
    "infer": (["loci"], 0),
    "check": (["loci"], 0),
    "watch": (["missing"], 1),
    "merge": (["state"], 0),
    "remove": (["stored", "-o", "less"], 0),
    "tree": (["state"], 0),
    "triplet": (["state", "a1", "c", "e"], 0),
    "simulate": (["--loci", "2"], 0),
}
NO_TREE = ["--exclude", "a1,a2,b,c", "--save", "state"]


@pytest.fixture
def inputs():
    write_loci("loci", range(12))
    shutil.copy(RELEASES[0] / "past_reservoir.farris", "state")
    shutil.copy(RELEASES[2] / "with_map.farris", "stored")
    Path("names.txt").write_text("locus001\n")
    Path("list.txt").write_text(str(next(write_loci("listed", [12]).iterdir())))
    Path("partitions.txt").write_text("DNA, one = 1-100\nDNA, two = 101-200\n")
    Path("tree.nwk").write_text("((((a1:1,a2:1):1,b:2):1,(c:2,d:2):1):1,e:4);\n")


@pytest.mark.parametrize("command", COMMANDS)
def test_every_flag_is_taken(command, inputs):
    needed, status = COMMANDS[command]
    run(command, *needed, "--not-a-flag", status=2)
    lines = [line.split(":") for line in pinned("flags.txt")]
    flags = [flag.split() for commands, flag in lines if command in commands.split()]
    assert flags
    for flag in flags:
        run(command, *needed, *flag, status=status)


def test_the_version_and_the_help_are_there():
    assert run("--version").startswith("farris ")
    for flag in ("-h", "--help"):
        assert all(command in run(flag) for command in COMMANDS)
        assert all(run(command, flag) for command in COMMANDS)


def json_keys(value, path):
    """Lines such as "infer.by_taxon[].name text"."""
    if isinstance(value, dict):
        return {line for key, item in value.items() for line in json_keys(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path} list"} | {line for item in value for line in json_keys(item, f"{path}[]")}
    kinds = {str: "text", bool: "truth", int: "number", float: "number", type(None): "null"}
    return {path, f"{path} {kinds[type(value)]}"}


def current_json_keys():
    few = write_loci("few", range(4))
    Path("rival.nwk").write_text("(((a1,c),b),(a2,d),e);\n")
    (few / "bad.fasta").write_text(">a1\nACGT\n>a1\nAC\n")
    return (
        json_keys(result("infer", few, "--skip-bad"), "tree")
        | json_keys(result("infer", write_loci("many", range(300))), "tree")
        | json_keys(result("infer", write_loci("ten", range(10)), "--compare", "rival.nwk"), "tree")
        | json_keys(result("tree", RELEASES[2] / "families.farris"), "tree")
        | json_keys(result("infer", few / "locus000.fasta", *NO_TREE), "no_tree")
        | json_keys(result("triplet", RELEASES[0] / "with_map.farris", "A", "C", "E"), "triplet")
    )


def test_every_json_key_keeps_its_type():
    assert set(pinned("json_keys.txt")) - current_json_keys() == set()


def test_the_table_of_check_keeps_its_lines(inputs):
    keys = [line.split("\t")[0] for line in run("check", "loci").splitlines()]
    assert keys[:3] == ["loci", "taxa", "sites"]
    assert {"files", "ignored", "filtered", "problems", "taxon"} <= set(keys)


def test_every_kind_of_warning_is_still_in_the_code():
    files = [*ROOT.glob("lib/**/*.cc"), *ROOT.glob("lib/**/*.h"), *ROOT.glob("capi/*.cc")]
    code = "".join(file.read_text() for file in [*files, *ROOT.glob("bindings/cli/**/*.cc")])
    assert [kind for kind in pinned("warning_kinds.txt") if f'"{kind}"' not in code] == []


@pytest.mark.parametrize(
    ("kind", "arguments"),
    [
        ("few_loci", "loci/locus000.fasta loci/locus001.fasta"),
        ("repeated_loci", "loci copy.fasta"),
        ("state", "loci copy.fasta " + " ".join(NO_TREE)),
        ("no_tree", "loci " + " ".join(NO_TREE)),
        ("input", "loci --exclude nobody"),
        ("outgroup_not_clade", "loci --outgroup a1,e"),
        ("tree_pruned", "loci --tree tree.nwk --exclude d"),
        ("reservoir_only", "loci --method paper --reservoir-loci 10"),
        ("assumes_clock", "loci --method paper --no-transform"),
        ("no_variation", "constant.fasta"),
    ],
)
def test_a_kind_of_warning_keeps_its_cause(kind, arguments, inputs):
    shutil.copy("loci/locus001.fasta", "copy.fasta")
    Path("constant.fasta").write_text("".join(f">{x}\n{make_locus(1)['e']}\n" for x in "wxyz"))
    assert kind in result("infer", *arguments.split())["warning_kinds"]
