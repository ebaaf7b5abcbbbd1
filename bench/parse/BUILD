load("@rules_cc//cc:defs.bzl", "cc_binary")

cc_binary(
    name = "parse",
    srcs = ["parse.cc"],
    deps = [
        "//lib/io",
        "@system_benchmark",
    ],
)
