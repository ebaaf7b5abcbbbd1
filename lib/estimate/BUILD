load("@rules_cc//cc:defs.bzl", "cc_library")
load("//tools/bazel:defs.bzl", "farris_library")
load("//tools/bazel:layers.bzl", "layer_visibility")

package(default_visibility = layer_visibility())

cc_library(
    name = "options",
    hdrs = ["options.h"],
)

farris_library(
    name = "estimate",
    srcs = glob(["*.cc"]),
    hdrs = glob(
        ["*.h"],
        exclude = ["options.h"],
    ),
    deps = [
        ":options",
        "//lib/base",
        "//lib/estimate/diagnostics",
        "//lib/estimate/distance",
        "//lib/estimate/paper",
        "//lib/estimate/quartet",
        "//lib/estimate/root",
        "//lib/locus",
        "//lib/stats",
        "//lib/tree",
    ],
)
