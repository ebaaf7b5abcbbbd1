// The reduction: how much further each taxon is from the root than the others.
#pragma once

#include <vector>

#include "lib/estimate/distance/pair_quantiles.h"
#include "lib/estimate/distance/sample_pass.h"

namespace farris {

// In substitutions per site above the lowest. Taxa that no picked locus speaks of get the mean.
absl::StatusOr<std::vector<double>> FitHeights(const Taxa& taxa, const SamplePass& pass,
                                               const PairQuantiles& pair_quantiles);

}  // namespace farris
