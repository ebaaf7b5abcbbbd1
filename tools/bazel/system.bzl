"""The system's libraries, found through pkg-config."""

_BUILD = """
load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(name = {name}, defines = {defines}, linkopts = {linkopts}, visibility = ["//visibility:public"])
"""

def _system_library_impl(ctx):
    if not ctx.which("pkg-config"):
        fail("pkg-config is missing: run `make setup`")
    found = ctx.execute(["pkg-config", "--cflags", "--libs"] + ctx.attr.modules.split(" "))
    if found.return_code:
        fail("pkg-config cannot find {}: run `make setup`".format(ctx.attr.modules))
    flags = [f for f in found.stdout.strip().split(" ") if f]
    ctx.file("BUILD", _BUILD.format(
        name = repr(ctx.name),
        defines = repr([f[2:] for f in flags if f.startswith("-D")]),
        linkopts = repr([f for f in flags if f[:2] in ("-l", "-L", "-W", "-p")]),
    ))

_system_library = repository_rule(
    implementation = _system_library_impl,
    attrs = {"modules": attr.string()},
    environ = ["PKG_CONFIG_PATH"],
    local = True,
)

# buildifier: disable=unnamed-macro
def system_libraries(packages):
    """Defines @system_NAME for each package.

    Each is a repository of its own, so a missing one fails only the targets that need it. Bazel
    does not keep a failed fetch, so it finds the package once that is installed.

    Args:
      packages: from NAME to its pkg-config modules, split by spaces.
    """
    for name, modules in packages.items():
        _system_library(name = "system_" + name, modules = modules)
