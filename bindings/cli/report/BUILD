load("@rules_cc//cc:defs.bzl", "cc_library")

genrule(
    name = "page",
    srcs = glob(["web/*"]),
    outs = ["page.inc"],
    cmd = "bash $(location embed.sh) $$(dirname $(location web/page.html)) > $@",
    tools = ["embed.sh"],
)

cc_library(
    name = "history",
    srcs = ["history.cc"],
    hdrs = ["history.h"],
    visibility = ["//tests/report:__pkg__"],
    deps = ["//bindings/cpp"],
)

cc_library(
    name = "report",
    srcs = [
        "page.inc",
        "report.cc",
    ],
    hdrs = ["report.h"],
    visibility = ["//visibility:public"],
    deps = [
        ":history",
        "//bindings/cpp",
        "@system_json",
    ],
)
