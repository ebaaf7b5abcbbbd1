load("@rules_cc//cc:defs.bzl", "cc_binary")

cc_binary(
    name = "scores",
    srcs = ["scores.cc"],
    deps = [
        "//lib/engine",
        "//lib/estimate",
    ],
)
