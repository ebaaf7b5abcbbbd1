#include "tests/fuzz/read_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  farris::FuzzFormat("##fileformat=VCFv4.3\n", farris::AsText(data, size));
  return 0;
}
