"""Macros shared by the project's BUILD files."""

load("@rules_cc//cc:defs.bzl", "cc_library", "cc_test")

# For code that runs for every pair of taxa in every locus. The sanitizer builds skip it.
KERNEL_COPTS = select({
    "//tools/bazel:sanitized": [],
    "//conditions:default": ["-O3", "-fomit-frame-pointer"],
})

# Not in .bazelrc, which a project that depends on farris does not read. With no fused multiply-add,
# results are the same on every processor. Highway 1.0.3 has its vector population count on request.
# The two "no" flags change no result, and let loops with a root or a minimum become vectors.
_NEEDED_COPTS = [
    "-std=c++20",
    "-ffp-contract=off",
    "-fno-math-errno",
    "-fno-trapping-math",
    "-DHWY_WANT_AVX3_DL",
]

def _unit_impl(ctx):
    includes = ['#include "{}/{}"\n'.format(file.label.package, file.label.name) for file in ctx.attr.srcs]
    ctx.actions.write(ctx.outputs.out, "".join(includes))

_unit = rule(
    implementation = _unit_impl,
    attrs = {"out": attr.output(), "srcs": attr.label_list(allow_files = True)},
)

# Most of the time to compile a small file goes on its headers, so files are compiled a dozen to a
# unit. Names in anonymous namespaces must therefore be unique within a folder.
# --config=separate compiles each file alone.
def _units(name, srcs):
    count = (len(srcs) + 11) // 12
    units = ["{}_unit{}.cc".format(name, i) for i in range(count)]
    for i, unit in enumerate(units):
        _unit(name = unit[:-3], srcs = srcs[i::count], out = unit)
    return units

def farris_library(name, srcs, dispatched = [], copts = [], **kwargs):
    """A cc_library. `dispatched` are those of `srcs` that Highway compiles once for each target."""
    joined = [source for source in srcs if source not in dispatched]
    cc_library(
        name = name,
        srcs = dispatched + select({
            "//tools/bazel:separate": joined,
            "//conditions:default": _units(name, joined),
        }),
        textual_hdrs = joined,
        # g++ 12 takes the joined files for headers, and sees overlaps in std::string that are not there.
        copts = _NEEDED_COPTS + ["-Wno-subobject-linkage", "-Wno-restrict"] + copts,
        **kwargs
    )

def farris_test(name, srcs, deps, copts = [], size = "medium", **kwargs):
    """A GoogleTest program. Its own code is not optimised, which halves the time to compile it."""
    farris_library(
        name = name + "_cases",
        srcs = [source for source in srcs if source.endswith(".cc")],
        hdrs = [source for source in srcs if source.endswith(".h")],
        copts = ["-O0"] + copts,
        deps = deps + ["@system_gtest"],
        alwayslink = True,
        linkstatic = True,
        testonly = True,
    )
    cc_test(name = name, deps = [name + "_cases"], linkstatic = True, size = size, **kwargs)
