"""Macros shared by the project's BUILD files."""

load("@rules_cc//cc:defs.bzl", "cc_test")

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
