// Two rules that name the outgroup of a triple from the moments of its distances. They show the
// coalescent at work on three taxa, in `farris triplet`.
//
// Split the three distances into legs that meet at one point. The legs a and b of two sisters end
// at one coalescence, so they rise and fall together over loci.
#pragma once

#include <array>

#include "lib/stats/triplet_moments.h"

namespace farris {

// Each by the member taken as the outgroup, with a and b the legs of the other two.
struct RuleScores {
  std::array<double, 3> spread;  // the variance of a - b: least for the outgroup
  std::array<double, 3>
      coupling;  // E[ab] / (E[a] E[b]): greatest for it; NaN for a leg of no length
};

// `moments` must hold a locus.
RuleScores ScoreRules(const TripletMoments& moments);

}  // namespace farris
