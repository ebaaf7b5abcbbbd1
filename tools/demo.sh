#!/usr/bin/env bash
# Simulates loci on a known species tree, and estimates it. Usage: tools/demo.sh FOLDER
set -euo pipefail
rm -rf "${1:?}/loci"
mkdir -p "$1"

run() {
  echo "\$ $*" >&2
  "$@"
}

run farris simulate --taxa 8 --loci 500 --seed 1 -o "$1/loci"
run farris infer --report "$1/report.html" "$1/loci"
echo "Open $1/report.html in a browser to see the tree. The command is $(command -v farris)." >&2
