load("//tools/bazel:defs.bzl", "farris_test")

farris_test(
    name = "tree",
    srcs = glob(["*.cc"]),
    tags = ["notsan"],
    deps = [
        "//lib/tree",
        "//tests/support",
    ],
)
