load("//tools/bazel:defs.bzl", "KERNEL_COPTS", "farris_library")

farris_library(
    name = "locus",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    copts = KERNEL_COPTS,
    dispatched = [
        "pair_kernel.cc",
        "simd.cc",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "@system_hwy",
    ],
)
