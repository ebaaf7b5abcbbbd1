// From a state to a rooted tree with support: the stages of an estimate, in order.
#pragma once

#include <string>
#include <vector>

#include "lib/base/progress.h"
#include "lib/estimate/choose_method.h"
#include "lib/estimate/diagnostics/warnings.h"
#include "lib/estimate/distance/support.h"
#include "lib/estimate/options.h"
#include "lib/estimate/root/rooting.h"

namespace farris {

struct TreeFit {
  Sample sample;  // the reservoir
  std::vector<double> heights;
  Choice choice;
  PairMatrix distances;      // the method's
  PairMatrix substitutions;  // pooled and corrected for multiple hits
  SupportedTree unrooted;
  std::vector<double> root_places;  // the data's support for the root, by edge of `unrooted`
  RootedFit rooted;
  double root_support = 0;
  std::string root_source;
  Diagnostics warnings;
};

absl::StatusOr<TreeFit> FitTree(const State& state, const EstimateOptions& options,
                                const Progress& progress);

}  // namespace farris
