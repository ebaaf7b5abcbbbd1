load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "tree",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    copts = ["-Wno-psabi"],  # octets are passed only between inlined functions
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "@system//:hwy",
    ],
)
