load("//tools/bazel:defs.bzl", "farris_library")

farris_library(
    name = "estimate",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "//lib/simulate",
        "//lib/stats",
        "//lib/tree",
    ],
)
