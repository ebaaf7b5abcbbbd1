load("//tools/bazel:defs.bzl", "KERNEL_COPTS", "farris_library")

farris_library(
    name = "stats",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    copts = KERNEL_COPTS,
    dispatched = ["complete_sums.cc"],
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "//lib/tree",
        "@system_hwy",
    ],
)
