load("//tools/bazel:defs.bzl", "KERNEL_COPTS", "farris_library")

farris_library(
    name = "estimate",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    copts = KERNEL_COPTS,
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "//lib/simulate",
        "//lib/stats",
        "//lib/tree",
    ],
)
