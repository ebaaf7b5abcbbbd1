#include "lib/tree/newick.h"

#include "tests/fuzz/read_checks.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace farris;
  const auto tree = ParseNewick(AsText(data, size));
  if (!tree.ok()) return 0;
  const auto again = ParseNewick(WriteNewick(*tree));
  Require(again.ok() && again->parent == tree->parent);
  return 0;
}
