load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library")
load("//tools/bazel:defs.bzl", "farris_library")

package(default_visibility = ["//visibility:public"])

exports_files(glob([
    "examples/*.c",
    "farris.*",
]))

# What clients depend on: the header and the shared object, and nothing behind them.
cc_library(
    name = "farris",
    srcs = [":libfarris.so.1"],
    hdrs = ["farris.h"],
    includes = ["."],
)

# The same calls linked in, for tests that replace the allocator or the system's calls.
farris_library(
    name = "farris_static",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    includes = ["."],
    deps = [
        "//lib/base",
        "//lib/engine",
        "//lib/engine/checkpoint",
        "//lib/engine/ledger",
        "//lib/engine/options",
        "//lib/engine/reading",
        "//lib/estimate/questions",
        "//lib/io",
        "//lib/io/formats",
        "//lib/io/log",
        "//lib/io/trees",
        "//lib/locus",
        "//lib/report",
        "//lib/simulate",
    ],
    alwayslink = True,
)

cc_binary(
    name = "libfarris.so.1",
    additional_linker_inputs = ["farris.map"],
    linkopts = [
        "-Wl,-soname,libfarris.so.1",
        "-Wl,--version-script=$(location farris.map)",
        "-Wl,-z,defs",
    ],
    linkshared = True,
    deps = [
        ":farris_static",
        "//packaging:highway_targets",
    ] + select({
        "//tools/bazel:static": ["//packaging:static_runtime"],
        "//conditions:default": [],
    }),
)
