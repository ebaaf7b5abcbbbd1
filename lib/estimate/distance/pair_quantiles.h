// What the sketches say of each pair, read once for all who need it.
#pragma once

#include <vector>

#include "lib/stats/state.h"

namespace farris {

struct PairQuantiles {
  // The reduction's thresholds by PairIndex: the 1/3 and 2/3 quantiles, NaN for a pair with no
  // loci.
  std::vector<float> low;
  std::vector<float> high;
  // Medians over the pairs.
  double edge_width = 0;          // (q25 - q02) / (q75 - q25): small where the lower edge is sharp
  double edge_substitutions = 0;  // the number of differences that q02 stands for
  double sites = 0;               // in a locus (their harmonic mean)
  double loci = 0;
  double sampled_loci = 0;  // about how many of those are in the reservoir
};

PairQuantiles ReadPairQuantiles(const State& state);

}  // namespace farris
