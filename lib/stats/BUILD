load("//tools/bazel:defs.bzl", "farris_library")

farris_library(
    name = "stats",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    dispatched = ["complete_sums.cc"],
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "//lib/tree",
        "@system//:hwy",
    ],
)
