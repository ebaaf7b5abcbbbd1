// Where the root is, with no outgroup and no clock.
#pragma once

#include <vector>

#include "lib/base/pairs.h"
#include "lib/estimate/distance/sample_pass.h"
#include "lib/stats/triplet_sums.h"
#include "lib/tree/tree.h"

namespace farris {

// The support for the root on each edge, by the node below it. They sum to 1. `pooled` are the
// Jukes-Cantor distances of all sites.
absl::StatusOr<std::vector<double>> RootSupport(const Tree& tree, const Traversal& traversal,
                                                const PairMatrix& pooled,
                                                const std::vector<double>& heights,
                                                const TripletSums& sums, const SamplePass& pass);

}  // namespace farris
