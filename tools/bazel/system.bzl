"""The system's libraries, found through pkg-config under any prefix.

With FARRIS_STATIC set in the environment, each is linked from its archive where it has one.
"""

# By name, the pkg-config modules of each, split by spaces.
_PACKAGES = {
    "absl": "absl_cleanup absl_statusor absl_strings absl_str_format absl_flat_hash_map absl_inlined_vector",
    "benchmark": "benchmark",
    "cli11": "CLI11",
    "gtest": "gtest_main",
    "hwy": "libhwy",
    "xxhash": "libxxhash",
    "zlib": "zlib",
    "zstd": "libzstd",
}

# How the names of its headers or their folder start, if not with its name.
_HEADERS = {
    "cli11": "CLI",
    "zlib": "z",
}

_BUILD = """
load("@rules_cc//cc:defs.bzl", "cc_library")

cc_library(
    name = {name},
    hdrs = glob([folder + "/**" for folder in {includes}], allow_empty = True),
    includes = {includes},
    defines = {defines},
    linkopts = {linkopts},
    visibility = ["//visibility:public"],
)
"""

def _values(flags, option):
    return {flag[len(option):]: None for flag in flags if flag.startswith(option)}.keys()

# Bazel refuses headers from outside its tree, so they are linked into it. A prefix may hold
# thousands of other headers, which are left out.
def _link_headers(ctx, folders):
    includes = []
    for folder in folders:
        include = "include{}".format(len(includes))
        for entry in ctx.path(folder).readdir() if ctx.path(folder).exists else []:
            if entry.basename.startswith(ctx.attr.headers):
                ctx.symlink(entry, include + "/" + entry.basename)
        includes.append(include)
    return includes

def _link_options(ctx, flags):
    folders = _values(flags, "-L")
    options = [flag for flag in flags if flag[:2] in ("-l", "-L", "-W", "-p")]
    if not ctx.os.environ.get("FARRIS_STATIC"):
        # Highway's library is slow to load, and on x86 only the tests call it.
        if "-lhwy" in options:
            options = ["-Wl,--push-state,--as-needed"] + options + ["-Wl,--pop-state"]
        return options + ["-Wl,-rpath," + folder for folder in folders]
    libraries = []
    for name in _values(options, "-l"):
        archives = ["{}/lib{}.a".format(folder, name) for folder in folders]
        found = [archive for archive in archives if ctx.path(archive).exists]
        libraries += found[:1] or ["-l" + name]
    others = [option for option in options if not option.startswith("-l")]
    return others + ["-Wl,--as-needed", "-Wl,--start-group"] + libraries + ["-Wl,--end-group"]

def _system_library_impl(ctx):
    if not ctx.which("pkg-config"):
        fail("pkg-config is missing: run `make setup`")
    found = ctx.execute(["pkg-config", "--cflags", "--libs"] + ctx.attr.modules.split(" "))
    if found.return_code:
        fail("pkg-config cannot find {}: run `make setup`".format(ctx.attr.modules))
    flags = [f for f in found.stdout.strip().split(" ") if f]
    ctx.file("BUILD", _BUILD.format(
        name = repr(ctx.attr.target),
        includes = repr(_link_headers(ctx, _values(flags, "-I"))),
        defines = repr(_values(flags, "-D")),
        linkopts = repr(_link_options(ctx, flags)),
    ))

_system_library = repository_rule(
    implementation = _system_library_impl,
    attrs = {"headers": attr.string(), "modules": attr.string(), "target": attr.string()},
    environ = ["FARRIS_STATIC", "PKG_CONFIG_LIBDIR", "PKG_CONFIG_PATH", "PKG_CONFIG_SYSROOT_DIR"],
    local = True,
)

# buildifier: disable=unnamed-macro
def system_libraries(packages = _PACKAGES):
    """Defines @system_NAME for each package.

    Each is a repository of its own, so a missing one fails only the targets that need it. Bazel
    does not keep a failed fetch, so it finds the package once that is installed.

    Args:
      packages: from NAME to its pkg-config modules.
    """
    for name, modules in packages.items():
        target = "system_" + name
        _system_library(name = target, target = target, modules = modules, headers = _HEADERS.get(name, name))
