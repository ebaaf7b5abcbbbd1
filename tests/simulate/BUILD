load("//tools/bazel:defs.bzl", "farris_test")

farris_test(
    name = "simulate",
    srcs = glob(["*.cc"]),
    tags = ["notsan"],
    deps = ["//lib/simulate"],
)
