load("@rules_cc//cc:defs.bzl", "cc_binary")

cc_binary(
    name = "kernels",
    srcs = ["kernels.cc"],
    deps = [
        "//lib/base",
        "//lib/gene_tree",
        "//lib/locus",
        "//lib/simulate",
        "@system_benchmark",
    ],
)

cc_binary(
    name = "engine",
    srcs = ["engine.cc"],
    deps = [
        "//bindings/cpp",
        "@system_benchmark",
    ],
)
