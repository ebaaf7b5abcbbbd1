// The reservoir's loci, looked at again.
#pragma once

#include <span>
#include <vector>

#include "lib/base/pairs.h"
#include "lib/locus/sample.h"
#include "lib/stats/summary.h"

namespace farris {

// The pair counts of one sampled locus at a time.
class SampledPairs {
 public:
  void Load(const SampledLocus& locus);
  // Of the `wanted` taxa alone, which ascend.
  void Load(const SampledLocus& locus, std::span<const int> wanted);

  const std::vector<int>& taxa() const { return taxa_; }            // those in the locus, ascending
  const std::vector<PairSummary>& pairs() const { return pairs_; }  // by PairIndex of those
  const PairSummary& pair(int a, int b) const { return pairs_[PairIndex(a, b)]; }

 private:
  void Start();
  void Take(const SampledLocus& locus, size_t row);
  void Count(const SampledLocus& locus);

  std::vector<int> taxa_;
  std::vector<int> first_row_;
  std::vector<const uint64_t*> rows_;
  PairCounts counts_;
  std::vector<PairSummary> pairs_;
};

}  // namespace farris
