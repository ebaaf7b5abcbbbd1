// The root by the heights: from the true root, each taxon's distance less its height is the same.
#pragma once

#include <vector>

#include "lib/estimate/root/likelihood.h"

namespace farris {

// A score is minus the log of the variance of that difference over the taxa. So heights that fit
// one edge closely count for much, and heights that fit no edge count for little. `lengths` are
// Jukes-Cantor distances of 0 or more, not all 0, and were measured on `sites`.
RootFit FitRootToHeights(const Subtrees& subtrees, const ByEdge& lengths,
                         const std::vector<double>& heights, double sites);

}  // namespace farris
