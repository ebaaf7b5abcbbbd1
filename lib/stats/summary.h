// What one locus gives the running statistics.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "lib/gene_tree/locus_tree.h"
#include "lib/locus/locus.h"
#include "lib/locus/pair_kernel.h"

namespace farris {

// Two taxa in one locus. With several individuals, counts are summed and paths averaged over every
// pair of them.
struct PairSummary {
  std::array<SiteCounts, 2> halves;
  uint32_t sites = 0;  // compared, for one pair of individuals
  uint32_t path = 0;   // in the locus tree; 0 if the tree lacks the pair

  uint64_t compared() const { return uint64_t{halves[0].compared} + halves[1].compared; }
  uint64_t different() const { return uint64_t{halves[0].different} + halves[1].different; }
};

struct LocusSummary {
  const Locus* locus = nullptr;    // must outlive the summary's use
  std::vector<int> first_row;      // of each taxon in the locus, then the number of rows
  std::vector<PairSummary> pairs;  // by PairIndex of those taxa

  int taxa() const { return static_cast<int>(first_row.size()) - 1; }
};

// From pairs of rows to pairs of taxa. `paths` may be empty.
void PoolIndividuals(const PairCounts& counts, const std::vector<uint32_t>& paths,
                     const std::vector<int>& first_row, std::vector<PairSummary>& pairs);

// Holds scratch memory, so keep one for each thread.
class Summariser {
 public:
  // A pure function of the locus. The result lasts until the next call.
  const LocusSummary& Summarise(const Locus& locus);

 private:
  std::vector<const uint64_t*> planes_;
  PairCounts counts_;
  LocusTree tree_;
  std::vector<uint32_t> paths_;
  LocusSummary summary_;
};

}  // namespace farris
