load("//tools/bazel:defs.bzl", "farris_test")

farris_test(
    name = "locus",
    srcs = glob(["*.cc"]),
    tags = ["notsan"],
    deps = [
        "//lib/locus",
        "//tests/support",
    ],
)
