#!/usr/bin/env bash
# The library exports the checked-in list, which is what the header declares and the C test calls.
set -euo pipefail
export LC_ALL=C
library=capi/libfarris.so.1

listed() { sed 's/@.*//' tests/capi/exports.txt | sort; }
symbols() { nm --dynamic "$1" "$library" | awk '$2 != "A" { print $NF }' | sort; }

diff tests/capi/exports.txt <(symbols --defined-only)
diff <(listed) <(cc -E -P capi/farris.h | grep -oP 'farris_\w+(?=\([^*])' | sort)
diff <(listed) <(nm --dynamic --undefined-only tests/capi/arguments_test | grep -oP 'farris_\w+' | sort)
readelf --dynamic "$library" | grep -F 'soname: [libfarris.so.1]'

forbidden='^(_?exit|(__)?v?f?printf(_chk)?|f?puts|perror|std(out|err)|_ZSt4c(out|err)|setlocale'
forbidden+='|strto(f|d|ld)|atof|(__)?v?snprintf(_chk)?|(__isoc99_)?sscanf|strerror|strcoll'
forbidden+='|to(lower|upper)|__ctype_.*)(@|$)'
if symbols --undefined-only | grep -E "$forbidden"; then
  echo "the library must not print, exit or consult the locale"
  exit 1
fi
