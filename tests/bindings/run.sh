#!/usr/bin/env bash
# Builds the Python and R packages as a user would, and tests them and the crate.
# Usage: run.sh PREFIX VENV [PYTEST ARGUMENT]..., where PREFIX is from `make install`.
set -euo pipefail
prefix=$(realpath "$1")
venv=$(realpath "$2")
shift 2
cd "$(dirname "$0")/../.."
root=$PWD

export FARRIS_BINDINGS=$root/build/bindings
export PATH=$prefix/bin:$venv/bin:$PATH
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
export PYTHONPATH=$FARRIS_BINDINGS/python
export R_LIBS=$FARRIS_BINDINGS/r
export CARGO_TARGET_DIR=$root/build/cargo
rm -rf "$FARRIS_BINDINGS"
mkdir -p "$R_LIBS"

# Shows a step's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) || { echo "$output" >&2 && return 1; }
}

build_python() {
  quietly bindings/python/build_wheel.sh "$venv" "$prefix" "$FARRIS_BINDINGS/dist"
  quietly pip install --no-deps --target "$PYTHONPATH" "$FARRIS_BINDINGS"/dist/*.whl
}

build_r() {
  cd "$FARRIS_BINDINGS"
  quietly R CMD build "$root/bindings/r"
  quietly R CMD INSTALL --library="$R_LIBS" farris_*.tar.gz
}

build_r &
build_python
wait $!
exec pytest --numprocesses=2 --dist=worksteal "$@" tests/bindings
