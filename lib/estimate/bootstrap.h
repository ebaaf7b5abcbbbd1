// Species trees from resampled loci. What is drawn, with replacement, is the state's blocks of
// loci, so that neighbours in a genome stay together.
#pragma once

#include <vector>

#include "lib/estimate/tree_fit.h"

namespace farris {

// Unrooted, so each has three branches at its top, and with no lengths. The same on every run.
absl::StatusOr<std::vector<RootedTree>> BootstrapTrees(const State& state, const TreeFit& fit,
                                                       int count, int threads,
                                                       const Progress& progress);

}  // namespace farris
