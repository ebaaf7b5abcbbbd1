load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = "api",
    hdrs = ["api.h"],
    visibility = ["//visibility:public"],
    deps = ["//capi:farris"],
)
