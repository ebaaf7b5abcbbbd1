load("//tools/bazel:defs.bzl", "farris_library")

farris_library(
    name = "io",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    dispatched = ["pack_letters.cc"],
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "@system_hwy",
        "@system_zlib",
        "@system_zstd",
    ],
)
