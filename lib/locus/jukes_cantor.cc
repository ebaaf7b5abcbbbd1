#include "lib/locus/jukes_cantor.h"

#include <algorithm>
#include <cmath>

#include "lib/locus/locus.h"

namespace farris {

double JukesCantorChange(double distance) { return -0.75 * std::expm1(-distance / 0.75); }

void DrawRootSequence(int64_t sites, uint64_t* planes, Random& random) {
  const size_t words = Words(sites);
  for (size_t w = 0; w < words; ++w) {
    const int64_t used = std::min<int64_t>(64, sites - static_cast<int64_t>(w) * 64);
    const uint64_t known = ~uint64_t{0} >> (64 - used);
    planes[kLow * words + w] = random.Bits() & known;
    planes[kHigh * words + w] = random.Bits() & known;
    planes[kKnown * words + w] = known;
  }
}

void AddJukesCantorNoise(double distance, int64_t sites, uint64_t* planes, Random& random) {
  if (!(distance > 0)) return;
  const size_t words = Words(sites);
  const double scale = 1 / std::log1p(-JukesCantorChange(distance));
  for (int64_t site = 0;; ++site) {
    const double unchanged = std::log(random.Uniform()) * scale;  // geometric, once truncated
    if (!(unchanged < static_cast<double>(sites - site))) return;
    site += static_cast<int64_t>(unchanged);
    const size_t w = static_cast<size_t>(site) / 64;
    const uint64_t bit = planes[kKnown * words + w] & (uint64_t{1} << site % 64);
    const uint64_t flips = 1 + random.Below(3);  // each reaches one of the other three bases
    planes[kLow * words + w] ^= bit * (flips & 1);
    planes[kHigh * words + w] ^= bit * (flips >> 1);
  }
}

}  // namespace farris
