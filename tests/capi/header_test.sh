#!/usr/bin/env bash
# farris.h stands alone, and can be included twice, in C and in C++.
set -euo pipefail

compile() {
  printf '#include <farris.h>\n#include <farris.h>\n' |
    "$@" -Wall -Wextra -pedantic -Werror -fsyntax-only -Icapi -
}
compile cc -x c -std=c99 -Wstrict-prototypes
compile cc -x c -std=c17
compile c++ -x c++ -std=c++11
compile c++ -x c++ -std=c++20
