// Improves a species tree until no nearest-neighbour interchange raises its quartet score: the
// summed weight of the gene trees' quartets that it shares. An interchange changes only the
// quartets that have one taxon in each of the four groups round its branch, so their counts give
// its gain.
#pragma once

#include <functional>
#include <span>

#include "lib/estimate/quartet/quartet_counts.h"
#include "lib/tree/tree.h"

namespace farris {

// What is gained by changing a branch to pairing 1 or 2, in the search for one of the trees.
using InterchangeGain = std::function<double(size_t tree, const QuartetSums& sums, int pairing)>;

// The gain in the quartet score, with each block of loci counted so many times.
double ScoreGain(const QuartetSums& sums, int pairing, std::span<const int> times = {});

// The trees climb in step, so that they share their passes over the gene trees.
absl::Status ClimbByQuartets(std::span<Tree> trees, QuartetCounts& counts,
                             const InterchangeGain& gain);

}  // namespace farris
