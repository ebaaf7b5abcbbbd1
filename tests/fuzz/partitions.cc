#include "tests/fuzz/read_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace farris;
  auto partitions = ParsePartitions(AsText(data, size), "sets");
  if (!partitions.ok()) {
    Require(PlaceOf(partitions.status()).file == "sets");
    return 0;
  }
  ReadOptions options;
  options.partitions = *std::move(partitions);
  options.window = size % 2 ? 0 : 17;
  const std::string matrix = ">a\n" + std::string(200, 'G') + "\n>b\n" + std::string(200, 'T');
  ReadAndCheck(matrix, options, false, SIZE_MAX);
  return 0;
}
