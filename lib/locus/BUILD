load("//tools/bazel:defs.bzl", "farris_library")

farris_library(
    name = "locus",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    dispatched = [
        "pair_kernel.cc",
        "simd.cc",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "@system//:hwy",
    ],
)
