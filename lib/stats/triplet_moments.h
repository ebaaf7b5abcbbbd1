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
  explicit HalfDistances(const PairSummary& pair) {
    if (pair.halves[0].compared == 0 || pair.halves[1].compared == 0) return;
    known = 1;
    first = Fixed(pair.halves[0]);
    second = Fixed(pair.halves[1]);
  }

  // Capped at p = 0.63, a distance of about 4, so that a billion loci cannot overflow the sums.
  static uint32_t Fixed(SiteCounts sites) {
    const float compared = sites.compared;
    const float different = std::min<float>(sites.different, 0.63F * compared);
    return static_cast<int32_t>(different / (compared - different * (4.0F / 3)) *
                                static_cast<float>(kUnit));
  }

  uint32_t known = 0;  // 1 if both halves have sites to compare
  uint32_t first = 0;
  uint32_t second = 0;
};

// Side i of a triple is the pair that leaves out member i. Every product takes one factor from each
// half, which cancels the noise of the sites.
struct TripletMoments {
  uint64_t loci = 0;
  std::array<uint64_t, 3> sum{};     // first + second of side i
  std::array<uint64_t, 3> square{};  // first * second of side i
  std::array<uint64_t, 3> cross{};   // first * second + second * first of the other two sides

  void Add(const HalfDistances& side0, const HalfDistances& side1, const HalfDistances& side2) {
    const uint64_t a0 = side0.first, a1 = side1.first, a2 = side2.first;
    const uint64_t b0 = side0.second, b1 = side1.second, b2 = side2.second;
    loci += 1;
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
