load("//tools/bazel:defs.bzl", "farris_library")

farris_library(
    name = "tree",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    copts = ["-Wno-psabi"],  # octets are passed only between inlined functions
    dispatched = [
        "bionj.cc",
        "changes.cc",
        "likelihood.cc",
        "parsimony.cc",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "@system//:hwy",
    ],
)
