load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "support",
    testonly = True,
    srcs = ["loci.cc"],
    hdrs = ["loci.h"],
    visibility = ["//tests:__subpackages__"],
    deps = [
        "//lib/simulate",
        "//lib/stats",
    ],
)
