// From an unrooted tree and a place for its root to the tree that is printed.
#pragma once

#include <functional>
#include <vector>

#include "lib/estimate/distance/support.h"
#include "lib/tree/newick.h"

namespace farris {

struct RootedFit {
  RootedTree tree;
  std::vector<int> edge;  // of the unrooted tree, above each node; Tree::kNone for the root
  std::vector<TaxonSet> clades;
};

// Lengths are fitted to `substitutions`, and `position` is the share of the root's edge on its
// lower side. An internal node for whose clade `keep` is false is collapsed. Smaller clades come
// first among children.
RootedFit RootAt(const SupportedTree& unrooted, int root_edge, const Taxa& taxa,
                 const PairMatrix& substitutions, double position,
                 const std::function<bool(const TaxonSet&)>& keep);

}  // namespace farris
