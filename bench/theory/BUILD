load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library")

cc_library(
    name = "samples",
    srcs = ["samples.cc"],
    hdrs = ["samples.h"],
    visibility = ["//visibility:public"],
    deps = [
        "//lib/locus",
        "//lib/simulate",
    ],
)

cc_binary(
    name = "trials",
    srcs = ["trials.cc"],
    deps = [
        ":samples",
        "//lib/estimate",
    ],
)
