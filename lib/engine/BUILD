load("//tools/bazel:defs.bzl", "farris_library")

farris_library(
    name = "engine",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    linkopts = ["-pthread"],
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/estimate",
        "//lib/io",
        "//lib/locus",
        "//lib/simulate",
        "//lib/stats",
        "//lib/tree",
        "@system_zstd",
    ],
)
