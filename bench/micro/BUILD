load("@rules_cc//cc:defs.bzl", "cc_binary")

cc_binary(
    name = "kernels",
    srcs = ["kernels.cc"],
    deps = [
        "//lib/base",
        "//lib/locus",
        "//lib/simulate",
        "//lib/tree",
        "@system_benchmark",
    ],
)

cc_binary(
    name = "engine",
    srcs = ["engine.cc"],
    deps = [
        "//bindings/cli:api",
        "@system_benchmark",
    ],
)
