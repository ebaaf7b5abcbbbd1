"""Macros shared by the project's BUILD files."""

load("@rules_cc//cc:defs.bzl", "cc_library", "cc_test")

def farris_library(name, srcs, **kwargs):
    """A cc_library that the sanitizer builds compile as one unit, so that headers are read once."""
    native.genrule(
        name = name + "_joined",
        srcs = srcs,
        outs = [name + "_joined.cc"],
        cmd = "printf '#include \"%s\"\\n' $(SRCS) > $@",
    )
    cc_library(
        name = name,
        srcs = select({"//tools/bazel:joined": [name + "_joined.cc"], "//conditions:default": srcs}),
        textual_hdrs = select({"//tools/bazel:joined": srcs, "//conditions:default": []}),
        **kwargs
    )

def farris_test(name, srcs, deps, copts = [], size = "medium", **kwargs):
    """A GoogleTest program. Its own code is not optimised, which halves the time to compile it."""
    cc_test(
        name = name,
        srcs = srcs,
        copts = ["-O0"] + copts,
        deps = deps + ["@system//:gtest"],
        linkstatic = True,
        size = size,
        **kwargs
    )
