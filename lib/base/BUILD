load("//tools/bazel:defs.bzl", "farris_library")
load("//tools/bazel:layers.bzl", "layer_visibility")

package(default_visibility = layer_visibility())

farris_library(
    name = "base",
    srcs = glob(["*.cc"]),
    hdrs = glob(["*.h"]),
    linkopts = ["-pthread"],
    deps = [
        "@system_absl",
        "@system_xxhash",
    ],
)
