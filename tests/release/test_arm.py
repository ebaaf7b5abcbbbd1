"""farris, cross-built for aarch64 and run under qemu-user."""

from release_support import BAZEL_FLAGS, ROOT, assert_same_results, run

# The tests of code that is compiled once for each instruction set.
KERNEL_TESTS = [
    "//tests/locus/...",
    "//tests/gene_tree/...",
    "//tests/tree/...",
    "//tests/stats/...",
]
KERNEL_TESTS += ["//tests/io:parsers_test"]


def bazel(command, *arguments):
    run(ROOT / "tools/arm_bazel.sh", command, *BAZEL_FLAGS, *arguments)


def test_the_kernels_pass_their_tests():
    bazel("test", "--test_timeout=3600", *KERNEL_TESTS)


def test_neon_gives_the_same_bytes_as_x86(loci, tmp_path):
    bazel("build", "//bindings/cli:farris")
    command = ROOT / "build/arm/run", ROOT / "build/arm-bin/bindings/cli/farris"
    assert "SIMD NEON" in run(*command, "--version")
    assert_same_results(command, loci, tmp_path)
