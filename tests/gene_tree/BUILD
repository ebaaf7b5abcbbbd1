load("//tools/bazel:defs.bzl", "farris_test")

farris_test(
    name = "gene_tree",
    srcs = glob(["*.cc"]),
    tags = ["notsan"],
    deps = [
        "//lib/gene_tree",
        "//tests/support",
    ],
)
