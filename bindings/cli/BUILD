load("@rules_cc//cc:defs.bzl", "cc_binary")
load("//tools/bazel:defs.bzl", "farris_library")

farris_library(
    name = "command",
    srcs = glob(["**/*.cc"]),
    hdrs = glob(["**/*.h"]),
    # The time of a run is spent in the library, and this halves the time to compile.
    copts = ["-O1"],
    linkstatic = True,
    deps = [
        "//bindings/cpp",
        "@system_cli11",
    ],
    alwayslink = True,
)

cc_binary(
    name = "farris",
    linkopts = [
        "-pthread",
        "-Wl,-rpath,$$ORIGIN/../lib",
    ],
    visibility = ["//visibility:public"],
    deps = [":command"],
)
