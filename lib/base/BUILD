load("//tools/bazel:defs.bzl", "farris_library")

farris_library(
    name = "base",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = ["//visibility:public"],
    deps = [
        "@system_absl",
        "@system_xxhash",
    ],
)
