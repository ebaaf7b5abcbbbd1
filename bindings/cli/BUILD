load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library")
load("//tools/bazel:defs.bzl", "farris_library")

cc_library(
    name = "api",
    hdrs = ["api.h"],
    visibility = ["//visibility:public"],
    deps = ["//capi:farris"],
)

farris_library(
    name = "command",
    srcs = glob([
        "*.cc",
        "watch/*.cc",
    ]),
    hdrs = glob(
        [
            "*.h",
            "watch/*.h",
        ],
        exclude = ["api.h"],
    ),
    # The time of a run is spent in the library, and this halves the time to compile.
    copts = ["-O1"],
    linkstatic = True,
    deps = [
        ":api",
        "//bindings/cli/report",
        "@system_cli11",
        "@system_json",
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
