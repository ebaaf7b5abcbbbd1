load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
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
