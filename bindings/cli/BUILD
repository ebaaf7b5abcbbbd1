load("@rules_cc//cc:defs.bzl", "cc_binary", "cc_library")

cc_library(
    name = "api",
    hdrs = ["api.h"],
    visibility = ["//visibility:public"],
    deps = ["//capi:farris"],
)

cc_binary(
    name = "farris",
    srcs = glob(
        [
            "*.cc",
            "*.h",
            "watch/*.cc",
            "watch/*.h",
        ],
        exclude = ["api.h"],
    ),
    # The time of a run is spent in the library, and this halves the time to compile.
    copts = ["-O1"],
    linkopts = [
        "-pthread",
        "-Wl,-rpath,$$ORIGIN/../lib",
    ],
    visibility = ["//visibility:public"],
    deps = [
        ":api",
        "//bindings/cli/report",
        "@system//:cli11",
        "@system//:json",
    ],
)
