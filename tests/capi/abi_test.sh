#!/usr/bin/env bash
# abidiff finds no break against the baseline. To add new functions to the baseline and the list:
#   bazel run //tests/capi:abi_test -- --update
#
# The types come from an empty body for each function of the header, compiled as C: that is the view
# of a client, whatever the library was compiled with. The compiler holds the shim to the same header,
# and exports_test.sh holds the library to the same symbols.
set -euo pipefail
export LC_ALL=C
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
baseline=tests/capi/libfarris.abi

describe() { # HEADER OUTPUT
  perl -0pe 's/^(FARRIS_API [^;]*);/$1 { __builtin_trap(); }/mg' "$1" >"$work/farris.c"
  cc -g -shared -fPIC "$work/farris.c" -o "$work/libfarris.so.1" \
    -Wl,-soname,libfarris.so.1 -Wl,--version-script=capi/farris.map
  abidw --no-architecture --no-corpus-path --no-comp-dir-path --no-show-locs --short-locs \
    --no-elf-needed --type-id-style hash --out-file "$2" "$work/libfarris.so.1"
}
compare() { abidiff --no-added-syms --no-architecture "$baseline" "$1"; }

describe capi/farris.h "$work/now.abi"
if [[ ${1:-} == --update ]]; then
  [[ ! -s $baseline ]] || compare "$work/now.abi"
  cp "$work/now.abi" "$BUILD_WORKSPACE_DIRECTORY/$baseline"
  nm --dynamic --defined-only capi/libfarris.so.1 | awk '$2 != "A" { print $NF }' | sort \
    >"$BUILD_WORKSPACE_DIRECTORY/tests/capi/exports.txt"
  exit
fi
compare "$work/now.abi"

for break in 's/uint64_t limit/uint32_t limit/' 's/const double\*\* values/const float** values/' \
  '/farris_buffer_free/d'; do
  sed "$break" capi/farris.h >"$work/broken.h"
  describe "$work/broken.h" "$work/broken.abi"
  if compare "$work/broken.abi" >/dev/null; then
    echo "abidiff missed a break: $break"
    exit 1
  fi
done
