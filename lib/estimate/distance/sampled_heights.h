// Differences in height by the paper's rule, on loci that are kept whole. Where x and y are closer
// than usual, and both are further than usual from z, they are most likely sisters.
#pragma once

#include <cstddef>
#include <vector>

#include "lib/estimate/distance/pair_quantiles.h"
#include "lib/estimate/distance/sample_pass.h"

namespace farris {

// One measurement of the height of x less that of y.
struct HeightDifference {
  int x, y;
  double value;
  double weight;  // the number of picked loci behind it
};

absl::StatusOr<std::vector<HeightDifference>> SampleHeightDifferences(
    size_t taxa, const SamplePass& pass, const PairQuantiles& pair_quantiles);

}  // namespace farris
