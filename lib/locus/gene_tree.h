// A gene tree: the tree of one locus, estimated from its alignment or given by the user.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace farris {

// Unrooted, and held from an arbitrary top node. A node may have any number of children.
struct GeneTree {
  static constexpr int32_t kNone = -1;

  struct Node {
    int32_t parent = kNone;
    int32_t row = kNone;  // of the locus, for a tip
    float length = 0;     // of the branch above, in substitutions per site; NaN if not known
    float support = 1;    // of the branch above, from 0 to 1; NaN if not known
  };

  // In postorder: each subtree is a run that ends with its own top. Empty if there is no tree.
  std::vector<Node> nodes;
};

// The one form of a tree, however it was written or rooted: held from the neighbour of its first
// row, with children in the order of their first rows and no node of two branches. The tip of row
// r becomes `new_row[r]`, or is pruned if that is kNone. `tree.nodes` may be in any order.
GeneTree CanonicalTree(const GeneTree& tree, std::span<const int32_t> new_row);

}  // namespace farris
