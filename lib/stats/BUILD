load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "stats",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "//lib/tree",
        "@system//:hwy",
    ],
)
