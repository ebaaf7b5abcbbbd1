// The reduction: how much further each taxon is from the root than the others.
//
// The paper's rule on the reservoir gives a first answer. With it, the height sums can tell which
// of all the loci have which gene tree, and those give the final one.
#pragma once

#include <vector>

#include "lib/base/progress.h"
#include "lib/estimate/distance/pair_quantiles.h"

namespace farris {

// In substitutions per site above the lowest. Taxa that no picked locus speaks of get the mean.
// `sample` is the state's reservoir.
absl::StatusOr<std::vector<double>> FitHeights(const State& state, const Sample& sample,
                                               const PairQuantiles& pair_quantiles, int threads,
                                               const Progress& progress);

}  // namespace farris
