load("//tools/bazel:defs.bzl", "farris_test")

farris_test(
    name = "stats",
    srcs = glob(["*.cc"]),
    tags = ["notsan"],
    deps = [
        "//lib/stats",
        "//tests/support",
    ],
)
