#include "tests/fuzz/read_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  farris::FuzzFormat("", farris::AsText(data, size), true);
  return 0;
}
