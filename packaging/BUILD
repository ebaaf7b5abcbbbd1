load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "static_runtime",
    srcs = ["static_runtime.cc"],
    tags = ["manual"],
    visibility = ["//capi:__pkg__"],
    deps = ["@system_hwy"],
    alwayslink = True,
)
