#!/usr/bin/env bash
# Runs Bazel with the compiler and the libraries of build/conda, which `tools/setup.sh conda` makes.
# Usage: tools/conda_bazel.sh COMMAND [ARGUMENT]...
# LIBRARIES names another prefix to take the libraries from.
set -euo pipefail
cd "$(dirname "$0")/.."
tools=$PWD/build/conda
libraries=${LIBRARIES:-$tools}

# Whatever the user's modules and environments have set must not reach this build.
unset CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH LD_LIBRARY_PATH PKG_CONFIG_PATH
export PATH=$tools/bin:$PATH JAVA_HOME=$tools/lib/jvm CC=$tools/bin/x86_64-conda-linux-gnu-gcc
export PKG_CONFIG_LIBDIR=$libraries/lib/pkgconfig:$libraries/share/pkgconfig

if [[ $1 == build ]]; then
  # This linker looks only in its own copy of glibc for the libraries that libfarris needs.
  set -- build --config=bazel7 --symlink_prefix=build/conda- \
    "--linkopt=-Wl,-rpath-link,$libraries/lib" "${@:2}"
fi
exec bazel --max_idle_secs=300 "$@"
