#include "lib/estimate/root/subtrees.h"

namespace farris {

Subtrees::Subtrees(const Tree& tree, const Traversal& traversal) : subtrees_(Below(tree.nodes())) {
  const auto add = [&](int subtree, int top, int from) {
    order_.push_back(subtree);
    Subtree& added = subtrees_[subtree];
    if (tree.IsLeaf(top)) {
      added.leaf = top;
      return;
    }
    const auto [a, b] = tree.Others(top, from);
    added.halves = {SubtreeThrough(traversal, top, a), SubtreeThrough(traversal, top, b)};
    added.taxa = subtrees_[added.halves[0]].taxa + subtrees_[added.halves[1]].taxa;
  };
  for (auto edge = traversal.order.rbegin(); edge != traversal.order.rend(); ++edge)
    add(Below(*edge), *edge, traversal.parent[*edge]);
  for (const int edge : traversal.order) add(Above(edge), traversal.parent[edge], edge);
}

ByEdge Subtrees::SumForEachRoot(std::vector<double> by_subtree) const {
  ByEdge sums(edges());
  for (const int subtree : order_) {
    if (!subtrees_[subtree].IsLeaf()) {
      for (const int half : subtrees_[subtree].halves) by_subtree[subtree] += by_subtree[half];
    }
    sums[Stem(subtree)] += by_subtree[subtree];
  }
  return sums;
}

}  // namespace farris
