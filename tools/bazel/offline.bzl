"""Stand-ins for the repositories that Bazel would download, so that builds need no network."""

_CC_RULES = "cc_binary cc_library cc_test cc_import cc_proto_library cc_toolchain cc_toolchain_suite"
_JAVA_RULES = "java_binary java_import java_runtime java_toolchain"
_PYTHON_RULES = "py_binary py_library py_test py_runtime"
_COVERAGE_TOOLS = ["coverage_report_generator", "lcov_merger"]

def _files_impl(ctx):
    for path, text in ctx.attr.files.items():
        ctx.file(path, text)

_files = repository_rule(implementation = _files_impl, attrs = {"files": attr.string_dict()})

def _forwarding(folder, rules):
    macros = ["def {0}(**kwargs):\n    native.{0}(**kwargs)\n".format(r) for r in rules.split(" ")]
    return {folder + "/BUILD": "", folder + "/defs.bzl": "\n".join(macros)}

def _doing_nothing(macros):
    return "\n".join(["def {}(**kwargs):\n    pass\n".format(name) for name in macros.split(" ")])

# buildifier: disable=unnamed-macro
def offline_rules():
    """Defines the stand-ins on Bazel 4 (Debian's reports no version) and 7. Others use the real rules."""
    if native.bazel_version and not native.bazel_version.startswith(("4.", "7.")):
        return
    _files(name = "rules_cc", files = _forwarding("cc", _CC_RULES))
    _files(name = "rules_java", files = dict(_forwarding("java", _JAVA_RULES), **{
        "java/repositories.bzl": _doing_nothing("rules_java_dependencies rules_java_toolchains"),
    }))
    _files(name = "rules_python", files = _forwarding("python", _PYTHON_RULES))
    _files(name = "bazel_skylib", files = {"BUILD": "", "bzl_library.bzl": _doing_nothing("bzl_library")})
    tool = 'sh_binary(name = "{}", srcs = ["none.sh"], visibility = ["//visibility:public"])\n'
    _files(name = "remote_coverage_tools", files = {
        "BUILD": "".join([tool.format(t) for t in _COVERAGE_TOOLS]),
        "none.sh": "#!/bin/sh\n",
    })
