// The bases that a node may have at each of 64 sites, as one word of bits for each base.
#pragma once

#include <array>
#include <cstdint>

#include "lib/locus/locus.h"

namespace farris {

constexpr size_t kBases = 4;

// For 64 sites, those at which each of A, G, C and T is possible. A missing site allows all four.
using BaseSets = std::array<uint64_t, kBases>;

constexpr BaseSets SetsOf(uint64_t low, uint64_t high, uint64_t known) {
  return {~(low | high), ~known | (low & ~high), ~known | (high & ~low), ~known | (high & low)};
}

}  // namespace farris
