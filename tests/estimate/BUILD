load("//tools/bazel:defs.bzl", "farris_test")

farris_test(
    name = "estimate",
    srcs = glob(["*.cc"]),
    tags = ["notsan"],
    deps = [
        "//lib/estimate",
        "//tests/support",
    ],
)
