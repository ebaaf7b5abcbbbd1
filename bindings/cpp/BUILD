load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "cpp",
    hdrs = ["farris.hpp"],
    visibility = ["//visibility:public"],
    deps = ["//capi:farris"],
)
