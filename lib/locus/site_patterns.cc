#include "lib/locus/site_patterns.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "lib/base/wide_vectors.h"
#include "lib/locus/planes.h"

namespace farris {
namespace {

// For each pairing, the sites at which one pair has purines and the other pyrimidines. They are
// counted by 2 if the purines differ, plus 1 if the pyrimidines do.
using PatternCounts = std::array<std::array<int64_t, 4>, 3>;

PatternCounts CountPatterns(const PackedMatrix& matrix, const std::array<size_t, 4>& rows) {
  constexpr std::array<std::array<int, 3>, 3> kPartners = {{{1, 2, 3}, {2, 1, 3}, {3, 1, 2}}};
  const size_t words = matrix.words();
  PatternCounts counts{};
  for (size_t word = 0; word < words; ++word) {
    std::array<uint64_t, 4> low{}, high{};
    uint64_t known = ~uint64_t{0};
    for (int at = 0; at < 4; ++at) {
      const uint64_t* const planes = matrix.planes(rows[at]) + word;
      low[at] = planes[kLow * words];
      high[at] = planes[kHigh * words];
      known &= planes[kKnown * words];
    }
    for (int pairing = 0; pairing < 3; ++pairing) {
      const auto [x, y, z] = kPartners[pairing];
      const uint64_t sites =
          known & ~(high[0] ^ high[x]) & ~(high[y] ^ high[z]) & (high[0] ^ high[y]);
      const uint64_t first = low[0] ^ low[x], second = low[y] ^ low[z];
      const uint64_t of_purines = (first & ~high[0]) | (second & high[0]),
                     of_pyrimidines = first ^ second ^ of_purines;
      for (int kind = 0; kind < 4; ++kind) {
        counts[pairing][kind] += std::popcount(sites & (kind / 2 ? of_purines : ~of_purines) &
                                               (kind % 2 ? of_pyrimidines : ~of_pyrimidines));
      }
    }
  }
  return counts;
}

}  // namespace

std::array<double, 4> BaseShares(const PackedMatrix& matrix) {
  const size_t words = matrix.words();
  int64_t known = 0, low = 0, high = 0, both = 0;
  constexpr size_t kRowsCounted = 8;
  for (size_t row = 0; row < matrix.rows(); row += matrix.rows() / kRowsCounted + 1) {
    const uint64_t* const planes = matrix.planes(row);
    for (size_t word = 0; word < words; ++word) {
      known += std::popcount(planes[kKnown * words + word]);
      low += std::popcount(planes[kLow * words + word]);
      high += std::popcount(planes[kHigh * words + word]);
      both += std::popcount(planes[kLow * words + word] & planes[kHigh * words + word]);
    }
  }
  const double all = std::max<int64_t>(known, 1);
  return {(known - low - high + both) / all, (low - both) / all, (high - both) / all, both / all};
}

std::array<double, 3> ScoreSitePatterns(const PackedMatrix& matrix,
                                        const std::array<size_t, 4>& rows,
                                        const std::array<double, 4>& base_shares) {
  const auto [a, g, c, t] = base_shares;
  // By whether the two differ. Each has a mean of 0 for two bases that are drawn apart.
  const std::array<double, 2> purines = {2 * a * g, -a * a - g * g};
  const std::array<double, 2> pyrimidines = {2 * c * t, -c * c - t * t};
  const PatternCounts counts = WithWideVectors([&] { return CountPatterns(matrix, rows); });
  std::array<double, 3> scores{};
  for (int pairing = 0; pairing < 3; ++pairing) {
    for (int kind = 0; kind < 4; ++kind)
      scores[pairing] += counts[pairing][kind] * purines[kind / 2] * pyrimidines[kind % 2];
  }
  return scores;
}

}  // namespace farris
