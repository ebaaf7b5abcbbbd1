"""Inputs in the shapes that pipelines write: each gives the right loci, or the reason why not."""

import gzip
import random
import shlex
import struct
import zlib
from pathlib import Path

import pytest
from cli_support import clades, counts, fasta, fill, rows_of, run, tree

SPECIES = ["Ant", "Bee", "Cod", "Dog", "Eel", "Fox"]


@pytest.fixture
def few(files):
    return files[:40]


def rewritten(files, headers, folder="data"):
    """`headers(name, locus)` gives the headers under which a row is written."""
    Path(folder).mkdir(exist_ok=True)
    for number, file in enumerate(files):
        rows = rows_of(file).items()
        text = "".join(f">{head}\n{row}\n" for name, row in rows for head in headers(name, number))
        Path(folder, file.name).write_text(text)
    return folder


def taxa(done):
    return [line.split("\t")[1] for line in done.stdout.splitlines() if line.startswith("taxon\t")]


def shown_rule(said):
    rest = said.split("--names ")[1]
    return shlex.split(rest[: rest.index("'", 1) + 1])[0] if rest[0] == "'" else rest.split()[0]


def phylip(rows):
    lines = [f"{name}  {row}\n" for name, row in rows.items()]
    return f"{len(rows)} {len(next(iter(rows.values())))}\n" + "".join(lines)


def joined(files):
    return {name: "".join(rows_of(file)[name] for file in files) for name in SPECIES}


HITS = ["single_hit", "multi_hit_stitched_contig_comprising_2_hits"]


@pytest.mark.parametrize(
    "header",
    [
        lambda name, n: f"{name} {HITS[(n + ord(name[0])) % 2]}",
        lambda name, n: f"{name} {HITS[0]}" if n >= 32 else name,
        lambda name, n: f"{name} stitched from contigs",
        lambda name, n: f"{name} {['partial', 'whole', 'low cover'][(n + ord(name[0])) % 3]}",
        lambda name, n: f"{name}/1-{100 + n % 3}",
        lambda name, n: f"'{name}'" if n % 2 else name,
    ],
)
def test_what_is_plainly_not_the_name_comes_off_in_any_order(few, header):
    folder = Path(rewritten(few, lambda name, n: [header(name, n)]))
    for order in (sorted(folder.iterdir()), sorted(folder.iterdir(), reverse=True)):
        done = run("infer", *order)
        assert done.stdout == tree(*few)
        assert "--names" in done.stderr


@pytest.mark.parametrize(
    "header",
    [
        lambda name, n: f"gene_{n}_{name}_sp",
        lambda name, n: f"{name}_sp_gene_{n}",
        lambda name, n: f"L{n}|{name}_sp single_hit",
        lambda name, n: f"{name}_sp|KX{n % 3}",
        lambda name, n: f"locus={n};taxon={name}_sp",
    ],
)
def test_the_rule_shown_is_the_right_one(few, header):
    folder = rewritten(few, lambda name, n: [header(name, n)])
    rule = shown_rule(run("infer", folder, status=1).stderr)
    found = taxa(run("check", folder, "--names", rule))
    assert [name.removesuffix("_sp") for name in found] == SPECIES
    assert shown_rule(run("check", folder, "--shard", "1/3", status=1).stderr) == rule


def test_species_that_never_meet_are_kept_apart(few):
    rewritten(few[:20], lambda name, _: [f"Mus {name.lower()}"])
    rewritten(few[20:], lambda name, _: [f"Mus {name.lower()}" if name != "Ant" else "Mus gnu"])
    assert len(taxa(run("check", "data"))) == 7


@pytest.mark.parametrize("copies", [["{}.main", "{}.0"], ["{}_copy1", "{}_copy2"]])
def test_gene_copies_leave_their_taxon_out_of_the_locus(few, copies):
    def headers(name, n):
        return [copy.format(name) for copy in copies] if name == "Cod" and n % 3 == 0 else [name]

    rule = shown_rule(run("check", rewritten(few, headers)).stderr)
    done = run("check", "data", "--names", rule, "-q")
    assert taxa(done) == SPECIES
    assert "taxon\tCod\t26\t" in done.stdout
    assert "gene copies" in done.stderr


def test_gene_copies_on_a_pipe_stay_in_their_locus(few):
    rewritten(few, lambda name, _: [f"{name}.main", f"{name}.0"] if name == "Cod" else [name])
    text = "".join(file.read_text() for file in sorted(Path("data").iterdir()))
    done = run("check", "-", "--names", "copies", input=text)
    assert counts(done.stdout)["loci"] == len(few)
    assert "gene copies in every locus: 'Cod'" in done.stderr


def test_alleles_are_individuals_of_their_sample(few):
    rewritten(few, lambda name, _: [f"{name}_0 |_phased", f"{name}_1 |_phased"], "phased")
    Path("samples").write_text("".join(f"{name} {name}\n" for name in SPECIES))
    Path("alleles").write_text("".join(f"{n}_{k} {n}\n" for n in SPECIES for k in (0, 1)))
    expected = tree("phased", "--map", "alleles")
    assert tree("phased") == tree("phased", "--map", "samples") == expected

    said = run("check", rewritten(few, lambda name, _: [name, name]), status=1).stderr
    assert said.count("--names") == 1
    assert tree("data", "--names", shown_rule(said)) == expected

    Path("stacks.fa").write_text(
        "".join(
            f">CLocus_{n}_Sample_{s}_Locus_{n}_Allele_{k} [{name}; chr1, {n}, +]\n{row}\n"
            for n, file in enumerate(few)
            for s, (name, row) in enumerate(rows_of(file).items())
            for k in (0, 1)
        )
    )
    assert tree("stacks.fa") == expected


def test_loci_in_one_fasta_are_not_taken_for_taxa(few):
    folder = Path(rewritten(few, lambda name, n: [f"{name}|L{n}"]))
    text = "".join(file.read_text() for file in sorted(folder.iterdir()))
    Path("all.fa").write_text(text)
    rule = shown_rule(run("check", "all.fa", status=1).stderr)
    assert tree("-", "--names", rule, input=text) == tree(*few)


def test_check_lists_the_names_that_a_map_lacks_once(few):
    Path("map").write_text("".join(f"{name} {name}\n" for name in SPECIES))
    rewritten(few, lambda name, n: [f"New{n % 2}" if name == "Ant" else name])
    said = run("check", "data", "--map", "map", status=1).stderr
    assert said.count("the map lacks") == 1
    assert "'New0' and 'New1'" in said


def maf(files, source, extra=()):
    text = "##maf version=1\n"
    for number, file in enumerate(files):
        rows = [(source(name), row) for name, row in rows_of(file).items()]
        rows += [(name, rows[0][1]) for name in extra]
        text += "\na\n" + "".join(f"s {s} {number}0000 500 + 9000000 {row}\n" for s, row in rows)
    Path("aln.maf").write_text(text)
    return "aln.maf"


def test_maf_keeps_dotted_genomes_and_drops_ancestors(few):
    clean = tree(maf(few, lambda name: f"{name}.chr1"))
    done = run("infer", maf(few, lambda name: f"{name}.chr1", ["Anc0.Anc0refChr1"]))
    assert (done.stdout, "Anc0" in done.stderr) == (clean, True)

    said = run("check", maf(few, lambda name: f"S.{name}.CM0001.2"), status=1).stderr
    assert taxa(run("check", "aln.maf", "--names", shown_rule(said))) == [f"S.{n}" for n in SPECIES]
    Path("map").write_text("".join(f"S.{name} {name}\n" for name in SPECIES))
    assert taxa(run("check", "aln.maf", "--map", "map")) == SPECIES


def test_a_taxon_with_no_base_is_named_unless_it_is_excluded(few):
    Path("data").mkdir()
    for file in few:
        Path("data", file.name).write_text(fasta(rows_of(file) | {"Gnu": "-" * 500}))
    assert "'Gnu'" in run("infer", "data", "-q").stderr
    assert "Gnu" not in run("infer", "data", "--exclude", "Gnu").stderr


def trimmed(rows):
    kept = sorted(random.Random(1).sample(range(500), 400))
    return fasta({name: "".join(row[site] for site in kept) for name, row in rows.items()})


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("{}.phy", phylip),
        ("{}.fasta-gb", trimmed),
        ("{}_trimmed.fa", trimmed),
        ("trim_{}.fasta", lambda rows: fasta({name: row[50:400] for name, row in rows.items()})),
    ],
)
def test_copies_of_the_loci_stop_every_shard(few, name, write):
    folder = fill("data", few)
    for file in few:
        (folder / name.format(file.stem)).write_text(write(rows_of(file)))
    for shard in ("0/1", "1/4"):
        assert "Give only one" in run("check", folder, "--shard", shard, status=1).stderr


def test_a_concatenation_beside_its_loci_stops(few):
    (fill("data", few) / "supermatrix.phy").write_text(phylip(joined(few)))
    assert "supermatrix.phy" in run("infer", "data", status=1).stderr


def test_of_one_assembly_in_several_formats_the_loci_are_asked_for(few):
    Path("out").mkdir()
    loci = [phylip(rows_of(file)).split("\n", 1)[1] + "//\n" for file in few]
    Path("out/run.loci").write_text("".join(loci))
    Path("out/run.phy").write_text(phylip(joined(few)))
    assert "Give only out/run.loci" in run("infer", "out", status=1).stderr


def test_like_names_alone_are_not_the_same_data(files):
    folder = fill("data", files[:10])
    for file, other in zip(files[:10], files[10:20], strict=True):
        (folder / f"{file.stem}.phy").write_text(phylip(rows_of(other)))
    (folder / f"{files[0].stem}_copy.fasta").write_bytes(files[0].read_bytes())
    assert counts(run("check", folder).stdout)["loci"] == 21


def test_charsets_that_name_their_files(few):
    fill("data", few)
    sets = "".join(f"charset g{n} = data/{file.name}: *;\n" for n, file in enumerate(few))
    Path("sets.nex").write_text(f"#nexus\nbegin sets;\n{sets}end;\n")
    assert tree("sets.nex") == tree("data", "--partitions", "sets.nex") == tree("data")


def test_phylip_with_a_signature(few):
    Path("all.phy").write_text(phylip(joined(few)) + "# Stacks v2.66; Phylip interleaved\n")
    assert counts(run("check", "all.phy", "--window", 500).stdout)["loci"] == len(few)


def bgzip_block(data):
    body = zlib.compress(data)[2:-4]
    head = b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0" + struct.pack("<H", len(body) + 25)
    return head + body + struct.pack("<II", zlib.crc32(data), len(data))


def test_the_end_of_a_gzip_file(files):
    text = phylip(rows_of(files[0])).encode()
    block, plain = bgzip_block(text), gzip.compress(text)
    for packed in (block + bgzip_block(b"") + plain, plain + plain + b"junk"):
        Path("x.gz").write_bytes(packed)
        done = run("check", "x.gz")
        assert counts(done.stdout)["loci"] == 2
        assert ("end of the gzip archive" in done.stderr) == packed.endswith(b"junk")
    Path("x.gz").write_bytes(plain + block)
    assert "cut off" in run("check", "x.gz", status=1).stderr


def test_an_individual_stands_for_its_species_as_the_outgroup(few):
    Path("map").write_text("".join(f"K-{name}\t{name}\tgroup\n" for name in SPECIES))
    given = [rewritten(few, lambda name, _: [f"K-{name}"]), "--map", "map", "--outgroup"]
    assert tree(*given, "K-Dog") == tree(*given, "Dog")
    run("check", *given, "K-Dog")
    run("check", *given, "K-Gnu", status=1)


def test_a_given_tree_may_have_underscores_for_spaces(few):
    found = tree(rewritten(few, lambda name, _: [f"{name} {name.lower()}"]))
    Path("given.nwk").write_text(found.replace("'", "").replace(" ", "_"))
    assert clades(tree("data", "--tree", "given.nwk")) == clades(found)


# The arguments; then the exit status, the counts, and what must be said.
EIGHT = {"loci": 8, "taxa": 6}
SHARED_CASES = [
    ("hybpiper-descriptions/loci", 0, EIGHT, "first word"),
    ("hybpiper-constant-description/loci", 0, EIGHT, "first word"),
    ("phyluce-phased/loci --map phyluce-phased/map.tsv", 0, EIGHT, ""),
    ("paralog-suffixes/loci", 0, {}, "--names before:. "),
    ("paralog-suffixes/loci --names before:.", 0, EIGHT, "gene copies"),
    ("ipyrad-alleles/run.alleles --map ipyrad-alleles/pops.txt", 0, EIGHT, "alleles"),
    ("alleles-same-header/loci", 1, {}, "--names alleles"),
    ("alleles-same-header/loci --names alleles", 0, EIGHT, ""),
    ("stacks-samples-fasta", 0, EIGHT, ""),
    ("maf-dotted-names/aln.maf", 1, {}, "--names genome"),
    ("maf-dotted-names/aln.maf --names genome", 0, {"taxa": 6}, ""),
    ("maf-ancestors/aln.maf", 0, {"taxa": 6}, "ancestors"),
    ("all-gap-taxon/loci -q", 0, {}, "'Empty'"),
    ("gblocks-beside-originals/loci", 1, {}, "*.fasta-gb"),
    ("ipyrad-outfiles/run_outfiles", 1, {}, "Give only ipyrad-outfiles/run_outfiles/run.loci"),
    ("nexus/exset.nex", 0, {"sites": 4}, "excludes"),
    ("nexus/eliminate.nex", 0, {"sites": 4}, "excludes"),
    ("nexus/genes_prim.nex", 0, {"loci": 60, "sites": 18000}, ""),
    ("nexus/case_il.nex", 0, {"taxa": 3, "sites": 8}, ""),
    ("nexus/multiq.nex", 0, {"taxa": 3, "sites": 8}, ""),
    ("pooled-partitions/aln.phy --partitions pooled-partitions/pooled.txt -q", 0, {}, "pool"),
    ("pooled-partitions/aln.phy --partitions pooled-partitions/merged.txt -q", 0, {}, "pool"),
    ("partition-table/aln.phy --partitions partition-table/length.csv", 0, EIGHT, ""),
    ("partition-table/aln.phy --partitions partition-table/thousands.csv", 0, {"sites": 1080}, ""),
    ("stacks-phylip-trailer --partitions stacks-phylip-trailer/parts.txt", 0, EIGHT, ""),
    *[
        (f"iqtree-charsets/aln.phy --partitions iqtree-charsets/{name}.nex", 0, EIGHT, "")
        for name in ("file", "file_codon", "type", "type_two_commas")
    ],
    ("iqtree-charsets-of-files/sets.nex", 0, EIGHT, ""),
    ("map-three-columns/loci --map map-three-columns/popmap.tsv", 0, EIGHT, ""),
    ("map-rtf-xlsx/loci --map map-rtf-xlsx/map.rtf", 1, {}, "plain text"),
    ("map-rtf-xlsx/loci --map map-rtf-xlsx/map.xlsx", 1, {}, "CSV"),
    ("outgroup-individual/loci --map outgroup-individual/map.tsv --outgroup KM5-Scas", 0, {}, ""),
]


@pytest.mark.parametrize(("arguments", "status", "expected", "said"), SHARED_CASES)
def test_shared_cases(shared, arguments, status, expected, said):
    done = run("check", *arguments.split(), status=status, cwd=shared / "cases")
    assert counts(done.stdout).items() >= expected.items()
    assert said in done.stderr
