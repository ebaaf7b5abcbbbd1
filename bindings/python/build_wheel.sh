#!/bin/sh
# Builds the source archive, and from it a wheel that carries its shared libraries.
# Usage: build_wheel.sh VENV OUTDIR, where VENV has tools/requirements.txt installed.
set -eu
venv=$(realpath "${1:?usage: build_wheel.sh VENV OUTDIR}")
out=${2:?usage: build_wheel.sh VENV OUTDIR}
root=$(realpath "$(dirname "$0")/../..")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
PATH=$venv/bin:$PATH

python -m build --no-isolation --outdir "$scratch" "$root"
auditwheel repair --wheel-dir "$out" "$scratch"/*.whl
cp "$scratch"/*.tar.gz "$out"
