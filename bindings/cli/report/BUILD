load("@rules_cc//cc:defs.bzl", "cc_library")

genrule(
    name = "page",
    srcs = glob(["web/*"]),
    outs = ["page.inc"],
    cmd = "bash $(location embed.sh) $$(dirname $(location web/page.html)) > $@",
    tools = ["embed.sh"],
)

cc_library(
    name = "report",
    srcs = glob(["*.cc"]) + ["page.inc"],
    hdrs = glob(["*.h"]),
    visibility = ["//visibility:public"],
    deps = [
        "//bindings/cli:api",
        "@system//:json",
    ],
)
