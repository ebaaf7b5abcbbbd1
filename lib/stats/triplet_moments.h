// The moments over loci of the three distances of a triple of taxa.
#pragma once

#include <algorithm>
#include <array>

#include "lib/stats/summary.h"

namespace farris {

// A pair's distance p / (1 - 4p/3) in each half of a locus, in fixed point.
struct HalfDistances {
  static constexpr double kUnit = 0x1p16;

  HalfDistances() = default;
  // Capped at p = 0.63, a distance of about 4, so that a billion loci cannot overflow the sums.
  explicit HalfDistances(const std::array<SiteCounts, 2>& halves) {
    const auto fixed = [](SiteCounts sites) {
      const float compared = std::max<float>(sites.compared, 1);
      const float different = std::min<float>(sites.different, 0.63F * compared);
      return static_cast<int32_t>(different / (compared - different * (4.0F / 3)) *
                                  static_cast<float>(kUnit));
    };
    const bool has_both = std::min(halves[0].compared, halves[1].compared) > 0;
    first = fixed(halves[0]) | (has_both - 1);
    second = fixed(halves[1]);
  }

  int32_t first = -1;  // negative unless both halves have sites to compare
  int32_t second = 0;
};

// Side i of a triple is the pair that leaves out member i. Every product takes one factor from each
// half, which cancels the noise of the sites.
struct TripletMoments {
  uint64_t loci = 0;
  std::array<uint64_t, 3> sum{};     // first + second of side i
  std::array<uint64_t, 3> square{};  // first * second of side i
  std::array<uint64_t, 3> cross{};   // first * second + second * first of the other two sides

  // Adds nothing unless all three are known. It has no branch, so that a loop of it makes vectors.
  void Add(const HalfDistances& side0, const HalfDistances& side1, const HalfDistances& side2) {
    const auto if_known = ~static_cast<uint32_t>((side0.first | side1.first | side2.first) >> 31);
    const uint64_t a0 = side0.first & if_known, b0 = side0.second & if_known;
    const uint64_t a1 = side1.first & if_known, b1 = side1.second & if_known;
    const uint64_t a2 = side2.first & if_known, b2 = side2.second & if_known;
    loci += if_known & 1;
    sum[0] += a0 + b0;
    sum[1] += a1 + b1;
    sum[2] += a2 + b2;
    square[0] += a0 * b0;
    square[1] += a1 * b1;
    square[2] += a2 * b2;
    cross[0] += a1 * b2 + a2 * b1;
    cross[1] += a0 * b2 + a2 * b0;
    cross[2] += a0 * b1 + a1 * b0;
  }
  void operator+=(const TripletMoments& more) {
    loci += more.loci;
    for (int i = 0; i < 3; ++i) sum[i] += more.sum[i];
    for (int i = 0; i < 3; ++i) square[i] += more.square[i];
    for (int i = 0; i < 3; ++i) cross[i] += more.cross[i];
  }
};

}  // namespace farris
