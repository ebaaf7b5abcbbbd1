load("//tools/bazel:defs.bzl", "farris_test")

farris_test(
    name = "history_test",
    srcs = ["history_test.cc"],
    tags = ["notsan"],
    deps = ["//lib/report"],
)
