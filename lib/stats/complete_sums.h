// Triplet sums for loci that have every pair of taxa. There, all but the cross products belong to
// pairs and not to triples, and those lie in runs that vectors can take.
#pragma once

#include <span>

#include "lib/base/table.h"
#include "lib/stats/panel.h"
#include "lib/stats/triplet_moments.h"

namespace farris {

class CompleteSums {
 public:
  CompleteSums() = default;
  // For every triple of the taxa, in the panel's order.
  CompleteSums(int taxa, int blocks);

  bool empty() const { return loci_.empty(); }
  void Add(int block, std::span<const HalfDistances> sides);  // by PairIndex, and all known
  void Merge(const CompleteSums& other);
  void AddTo(TripletMoments& moments, int block, size_t index, const Triple& triple) const;
  size_t Memory() const;

 private:
  int taxa_ = 0;
  size_t pairs_ = 0;
  size_t triples_ = 0;
  Table<uint64_t> loci_;            // by block
  Table<uint64_t> sum_, square_;    // by block and pair
  Table<uint64_t> cross_;           // by block, side and triple
  Table<uint64_t> first_, second_;  // scratch, by pair
};

}  // namespace farris
