// The root by the two rules of root_rules.h, on the triplet sums of all the loci.
#pragma once

#include <array>
#include <vector>

#include "lib/stats/triplet_sums.h"
#include "lib/tree/tree.h"

namespace farris {

// For each internal node, a score for each of its links as the way to the root.
using Bearings = std::vector<std::array<double, 3>>;

// For the root on each edge, the sum of the scores of the ways to it, less a constant.
std::vector<double> ScoreEdges(const Tree& tree, const Traversal& traversal,
                               const Bearings& bearings);

// For spread and for coupling: how often, over resamples of the blocks, each edge is the root that
// agrees with most triples. Ties are shared.
std::array<std::vector<double>, 2> VoteOnRoot(const Tree& tree, const Traversal& traversal,
                                              const TripletSums& sums);

}  // namespace farris
