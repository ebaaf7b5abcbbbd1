#include "lib/base/text.h"
#include "tests/fuzz/read_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace farris;
  auto map = ParseSpeciesMap(AsText(data, size), "map");
  if (!map.ok()) {
    Require(PlaceOf(map.status()).file == "map");
    return 0;
  }
  for (const auto& [individual, species] : *map) Require(!individual.empty() && IsUtf8(species));
  ReadOptions options;
  options.map = *std::move(map);
  ReadAndCheck(">a\nACGT\n>b\nACGA\n", options, false, SIZE_MAX);
  return 0;
}
