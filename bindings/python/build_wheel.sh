#!/bin/sh
# Builds the source archive, and a wheel that carries the farris in PREFIX and all that it needs.
# Usage: build_wheel.sh VENV PREFIX OUTDIR, where VENV has tools/requirements.txt installed.
set -eu
out=${3:?usage: build_wheel.sh VENV PREFIX OUTDIR}
venv=$(realpath "$1")
prefix=$(realpath "$2")
root=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
PATH=$venv/bin:$PATH

FARRIS_NATIVE=$prefix python -m build --no-isolation --outdir "$scratch" "$root"
auditwheel repair --wheel-dir "$out" "$scratch"/*.whl
cp "$scratch"/*.tar.gz "$out"
