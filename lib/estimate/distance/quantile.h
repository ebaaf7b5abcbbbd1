// The quantile method: each pair's low quantile after the stochastic Farris transform.
#pragma once

#include <vector>

#include "lib/base/progress.h"
#include "lib/estimate/distance/distances.h"
#include "lib/estimate/distance/pair_quantiles.h"

namespace farris {

// The transform of one pair, applied in expectation, so that it needs no random numbers.
class Stretch {
 public:
  // By the Jukes-Cantor noise that takes both taxa to the height `top`.
  Stretch(const std::vector<double>& heights, double top, int a, int b);

  double Mean(double share) const { return share + noise_ - 4 * share * noise_ / 3; }
  double Deviation(double share, double inverse_sites) const;

 private:
  double noise_;  // the share of sites that it changes
};

// A pair's histogram after the transform: a normal distribution for each occupied bin.
class StretchedHistogram {
 public:
  void Load(const Histogram& histogram, const Stretch& stretch);
  double Below(double share) const;  // the distribution function
  double Quantile(double level) const;

 private:
  struct Bump {
    double mean, inverse_deviation, weight;
  };
  std::vector<Bump> bumps_;  // by rising share
  double widest_ = 0;
};

// max(ln m / m, sqrt(ln k / k) / 4), but no more than the median. The paper leaves the constant
// open. m counts the reservoir's loci alone, so that some fall below the cut to show its error.
double QuantileLevel(const PairQuantiles& pair_quantiles);

// The jackknife runs on `sample`, scaled to all the loci.
absl::StatusOr<MethodDistances> QuantileDistances(const State& state, const Sample& sample,
                                                  const PairQuantiles& pair_quantiles,
                                                  const std::vector<double>& heights,
                                                  const Progress& progress);

}  // namespace farris
