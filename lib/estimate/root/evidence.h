// The lines of evidence for the root, each as a score for the root on every edge of the tree.
#pragma once

#include <vector>

#include "lib/base/pairs.h"
#include "lib/estimate/distance/support.h"
#include "lib/estimate/root/coalescent.h"
#include "lib/estimate/root/direction.h"
#include "lib/estimate/root/duplications.h"
#include "lib/estimate/root/irreversibility.h"
#include "lib/estimate/root/likelihood.h"
#include "lib/estimate/root/reduction.h"
#include "lib/estimate/settings.h"

namespace farris {

// A line for which the state has no data, or which was not asked for, scores 0 everywhere.
struct RootEvidence {
  ByEdge length;  // the log of each edge's length: a longer one has more room for the root
  RootFit clock;
  Irreversibility irreversibility;
  Direction direction;
  CoalescentScores coalescent;
  RootFit heights;  // its positions are the clock's as far as the loci do not inform them
  DuplicationEvidence duplications;

  std::vector<HeightDifference> differences = {};  // behind `heights`
  bool has_lengths = false;  // false if no two taxa differ, or for gene trees with no lengths
  bool from_snps = false;
  double independent_loci = 0;  // linked loci count as one
};

struct RootData {
  const State& state;
  const Sample& sample;  // the state's reservoir
  const SupportedTree& unrooted;
  const PairMatrix& substitutions;  // the pooled distances of all sites
  double redundancy = 1;            // so many linked loci are worth one that is not
};

// Refuses evidence that the method or the kind of data cannot give.
absl::Status CheckRootBy(const EstimateSettings& settings, const DataTraits& traits);

absl::StatusOr<RootEvidence> GatherRootEvidence(const RootData& data,
                                                const EstimateSettings& settings,
                                                const Progress& progress);

}  // namespace farris
