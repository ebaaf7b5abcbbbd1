"""The system's libraries, found through pkg-config, as one cc_library each."""

_LIBRARY = """
cc_library(name = {name}, defines = {defines}, linkopts = {linkopts}, visibility = ["//visibility:public"])
"""

# A missing package fails only the targets that need it: the library builds without GoogleTest.
_MISSING = """
genrule(name = "{name}_missing", outs = ["{name}_missing.h"], cmd = "echo '{message}' >&2; exit 1")
cc_library(name = "{name}", hdrs = ["{name}_missing.h"], visibility = ["//visibility:public"])
"""

def _system_libraries_impl(ctx):
    if not ctx.which("pkg-config"):
        fail("pkg-config is missing: run `make setup`")
    build = 'load("@rules_cc//cc:defs.bzl", "cc_library")\n'
    for name, packages in ctx.attr.packages.items():
        found = ctx.execute(["pkg-config", "--cflags", "--libs"] + packages.split(" "))
        if found.return_code:
            build += _MISSING.format(name = name, message = "pkg-config cannot find " + packages + ": run make setup")
            continue
        flags = [f for f in found.stdout.strip().split(" ") if f]
        build += _LIBRARY.format(
            name = repr(name),
            defines = repr([f[2:] for f in flags if f.startswith("-D")]),
            linkopts = repr([f for f in flags if f[:2] in ("-l", "-L", "-W", "-p")]),
        )
    ctx.file("BUILD", build)

system_libraries = repository_rule(
    implementation = _system_libraries_impl,
    attrs = {"packages": attr.string_dict()},
    environ = ["PKG_CONFIG_PATH"],
    local = True,
)
