// A short climb by likelihood, for loci whose branches are long enough to mislead parsimony.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "lib/gene_tree/changes.h"
#include "lib/gene_tree/site_model.h"
#include "lib/tree/tree.h"

namespace farris {

// Holds scratch memory for reuse. Its arithmetic is the same, bit for bit, on every processor.
class Likelihood {
 public:
  // Two sweeps of nearest-neighbour interchanges, fitting branch lengths on the way.
  void Climb(std::span<const uint64_t* const> rows, int64_t sites, double transversion_share,
             Tree& tree);

  // For the edge from an internal node towards leaf 0: one less the likelihood of its best
  // interchange over its own.
  float confidence(int node) const { return scratch_.confidence[node]; }
  float length(int node) const { return scratch_.length[node]; }  // of that edge, for any node

  struct Scratch {
    Traversal traversal;
    Changes changes;
    SiteModel model;
    std::vector<uint64_t> leaves;
    std::vector<float> partials;
    std::vector<float> length;
    std::vector<float> confidence;
  };

 private:
  Scratch scratch_;
};

}  // namespace farris
