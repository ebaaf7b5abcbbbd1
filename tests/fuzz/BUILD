load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library")

# Built with --config=fuzz; run.sh builds and runs them all.
cc_library(
    name = "read_checks",
    srcs = ["read_checks.cc"],
    hdrs = ["read_checks.h"],
    tags = ["manual"],
    deps = ["//lib/io"],
)

[
    cc_binary(
        name = name,
        srcs = [name + ".cc"],
        linkopts = ["-fsanitize=fuzzer"],
        tags = ["manual"],
        deps = [
            ":read_checks",
            "//lib/io",
        ] + (["//lib/tree"] if name == "newick" else []),
    )
    for name in [
        "archive",
        "clustal",
        "fasta",
        "gene_trees",
        "maf",
        "map",
        "newick",
        "nexus",
        "partitions",
        "phylip",
        "rad",
        "vcf",
    ]
]
