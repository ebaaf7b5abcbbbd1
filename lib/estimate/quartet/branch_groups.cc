#include "lib/estimate/quartet/branch_groups.h"

#include <array>

namespace farris {

BranchGroups::BranchGroups(const Tree& tree, const Traversal& traversal) {
  // In depth-first order the leaves below a node are a run.
  std::vector<int> leaves, first(tree.nodes()), below(tree.nodes());
  for (const int node : traversal.order) {
    first[node] = leaves.size();
    if (tree.IsLeaf(node)) leaves.push_back(node);
  }
  for (auto node = traversal.order.rbegin(); node != traversal.order.rend(); ++node) {
    below[*node] += tree.IsLeaf(*node);
    below[traversal.parent[*node]] += below[*node];
  }
  for (const int edge : traversal.order) {
    if (!traversal.IsInternalEdge(tree, edge)) continue;
    edges.push_back(edge);
    FourGroups& group_of = groups.emplace_back(tree.leaves(), 3);
    const auto [a, b] = tree.Others(edge, traversal.parent[edge]);
    const std::array<int, 3> tops = {a, b, traversal.Sibling(tree, edge)};
    for (uint8_t group = 0; group < 3; ++group) {
      for (int i = 0; i < below[tops[group]]; ++i) group_of[leaves[first[tops[group]] + i]] = group;
    }
  }
}

}  // namespace farris
