// A short climb by likelihood, for loci whose branches are long enough to mislead parsimony.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lib/base/table.h"
#include "lib/gene_tree/changes.h"
#include "lib/gene_tree/site_model.h"
#include "lib/tree/tree.h"

namespace farris {

// Holds scratch memory for reuse. Its arithmetic is the same, bit for bit, on every processor.
class Likelihood {
 public:
  // A sweep of nearest-neighbour interchanges that fits branch lengths on the way, and then a few
  // more over the edges that are in doubt or next to one that moved. The model is F84 with that
  // share of transversions, or LG for protein.
  void Climb(std::span<const uint64_t* const> rows, int64_t sites, double transversion_share,
             Tree& tree, Alphabet alphabet = Alphabet::kDna);

  // For the edge from an internal node towards leaf 0: one less the likelihood of its best
  // interchange over its own.
  float confidence(int node) const { return scratch_.confidence[node]; }
  float length(int node) const { return scratch_.length[node]; }  // of that edge, for any node

  struct Scratch {
    Traversal traversal;
    Changes changes;
    SiteModel model;  // protein takes only its rates
    std::vector<uint8_t> class_of;
    std::vector<uint64_t> leaves;
    Arena partials;
    std::vector<float> length;
    std::vector<float> confidence;
    std::vector<uint8_t> due;        // whether the edge is to be tried in the next sweep
    std::vector<uint8_t> due_below;  // whether any edge below the node is
    std::vector<uint8_t> refitted;   // whether its length has changed since the node last sent
  };

 private:
  Scratch scratch_;
};

}  // namespace farris
