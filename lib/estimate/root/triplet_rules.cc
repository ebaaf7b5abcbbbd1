#include "lib/estimate/root/triplet_rules.h"

#include <limits>

namespace farris {

// With side i opposite member i, the legs of the other two are (d_i ± (d_j - d_k)) / 2.
RuleScores ScoreRules(const TripletMoments& moments) {
  const double per_sum = 1 / (2 * HalfDistances::kUnit * moments.loci);
  const double per_product = per_sum * 2 / HalfDistances::kUnit;
  RuleScores scores{};
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    const double side = moments.sum[i] * per_sum;
    const double gap = static_cast<int64_t>(moments.sum[j] - moments.sum[k]) * per_sum;
    const double gap_square =
        static_cast<int64_t>(moments.square[j] + moments.square[k] - moments.cross[i]) *
        per_product;
    const double legs = side * side - gap * gap;
    scores.spread[i] = gap_square - gap * gap;
    scores.coupling[i] = legs > 0 ? (moments.square[i] * per_product - gap_square) / legs
                                  : std::numeric_limits<double>::quiet_NaN();
  }
  return scores;
}

}  // namespace farris
