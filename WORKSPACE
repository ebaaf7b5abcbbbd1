workspace(name = "farris")

load("//tools/bazel:offline.bzl", "offline_rules")
load("//tools/bazel:system.bzl", "system_libraries")

offline_rules()

system_libraries(
    headers = {
        "cli11": "CLI",
        "json": "nlohmann",
        "zlib": "z",
    },
    packages = {
        "absl": "absl_cleanup absl_statusor absl_strings absl_str_format absl_flat_hash_map absl_flat_hash_set",
        "benchmark": "benchmark",
        "cli11": "CLI11",
        "gtest": "gtest_main",
        "hwy": "libhwy",
        "json": "nlohmann_json",
        "xxhash": "libxxhash",
        "zlib": "zlib",
        "zstd": "libzstd",
    },
)
