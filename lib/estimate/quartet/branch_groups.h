// The four groups of taxa round each internal branch of a species tree.
#pragma once

#include <vector>

#include "lib/estimate/quartet/quartet_counts.h"
#include "lib/tree/tree.h"

namespace farris {

// A branch is named by the node below it. A and B are that node's children, C is its sibling, and D
// is the rest, so the tree's own pairing is the first.
struct BranchGroups {
  BranchGroups(const Tree& tree, const Traversal& traversal);

  std::vector<int> edges;
  std::vector<FourGroups> groups;  // of each of those
};

}  // namespace farris
