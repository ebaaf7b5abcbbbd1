load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "highway_targets",
    srcs = ["highway_targets.cc"],
    visibility = ["//capi:__pkg__"],
    deps = ["@system_hwy"],
    alwayslink = True,
)

cc_library(
    name = "static_runtime",
    srcs = ["static_runtime.cc"],
    tags = ["manual"],
    visibility = ["//capi:__pkg__"],
    alwayslink = True,
)
