load("@rules_cc//cc:defs.bzl", "cc_test")

cc_test(
    name = "arguments_test",
    size = "small",
    srcs = ["arguments_test.c"],
    copts = [
        "-O0",
        "-std=c99",
        "-pedantic",
    ],
    tags = ["notsan"],
    deps = ["//capi:farris"],
)

[
    sh_test(
        name = name,
        size = "small",
        srcs = [name + ".sh"],
        data = data + ["//capi:farris.h"],
        tags = ["nosan"],
    )
    for name, data in {
        "abi_test": [
            "libfarris.abi",
            "//capi:farris.map",
            "//capi:libfarris.so.1",
        ],
        "example_test": [
            "//capi:examples/infer.c",
            "//capi:farris.pc.in",
            "//capi:libfarris.so.1",
        ],
        "exports_test": [
            "exports.txt",
            ":arguments_test",
            "//capi:libfarris.so.1",
        ],
        "header_test": [],
    }.items()
]
