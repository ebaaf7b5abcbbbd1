// Loci that are kept whole, with their taxa as numbers.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "lib/locus/locus.h"

namespace farris {

struct SampledLocus {
  uint64_t hash = 0;
  uint64_t block_key = 0;  // its low bits pick the block of the resampling
  int64_t sites = 0;
  std::vector<uint16_t> taxa;  // of each row, ascending; individuals of a species repeat it
  // The rows, one after another. Shared, so that a copy of the state does not copy sequences.
  std::shared_ptr<const std::vector<uint64_t>> packed;

  size_t words() const { return Words(sites); }
  const uint64_t* planes(size_t row) const { return packed->data() + row * kPlanes * words(); }
};

using Sample = std::vector<SampledLocus>;  // in order of hash

}  // namespace farris
