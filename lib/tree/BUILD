load("//tools/bazel:defs.bzl", "KERNEL_COPTS", "farris_library")

farris_library(
    name = "tree",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    # Octets are passed only between inlined functions, so their ABI does not matter.
    copts = KERNEL_COPTS + ["-Wno-psabi"],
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
        "@system_hwy",
    ],
)
