load("//tools/bazel:defs.bzl", "farris_test")

farris_test(
    name = "base",
    srcs = glob(["*.cc"]),
    tags = ["notsan"],
    deps = ["//lib/base"],
)
