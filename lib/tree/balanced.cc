#include "lib/tree/balanced.h"

#include <algorithm>
#include <cmath>

#include "lib/tree/averager.h"

namespace farris {

BalancedFit FitBalanced(const Tree& tree, const Traversal& traversal, const PairMatrix& distances) {
  Averager<double> averager;
  averager.Run(tree, traversal, distances.values());
  BalancedFit fit{std::vector<Quartet>(tree.nodes()), std::vector<double>(tree.nodes())};
  for (const int node : traversal.order) {
    const auto &own = averager.reach(node), &c = averager.reach(averager.sibling(node));
    if (tree.IsLeaf(node)) {
      fit.lengths[node] = (own.sibling + own.above_parent - c.above_parent) / 2;
      continue;
    }
    const auto [first, second] = tree.Others(node, traversal.parent[node]);
    const auto &a = averager.reach(first), &b = averager.reach(second);
    if (traversal.parent[node] == 0) {
      fit.lengths[node] = (a.above_parent + b.above_parent - a.sibling) / 2;
      continue;
    }
    fit.quartets[node] = {a.sibling,           c.above_parent,      a.uncle,
                          b.above_grandparent, a.above_grandparent, b.uncle};
    const std::array<double, 3> sums = fit.quartets[node].Sums();
    fit.lengths[node] = (sums[1] + sums[2]) / 4 - sums[0] / 2;
  }
  return fit;
}

void MinimiseEvolution(Tree& tree, const PairMatrix& distances,
                       const std::function<std::vector<bool>(const Traversal&)>& movable) {
  while (true) {
    const Traversal traversal(tree);
    const BalancedFit fit = FitBalanced(tree, traversal, distances);
    const std::vector<bool> allowed =
        movable ? movable(traversal) : std::vector<bool>(tree.nodes(), true);
    double most = 0;
    int edge = Tree::kNone;
    bool moves_b = false;
    for (const int node : traversal.order) {
      if (!traversal.IsInternalEdge(tree, node) || !allowed[node]) continue;
      const auto [now, with_c, with_d] = fit.quartets[node].Sums();
      // The margin keeps rounding from swapping a tie for ever.
      const double gain = now - std::min(with_c, with_d) - 1e-10 * std::abs(now);
      if (gain > most) most = gain, edge = node, moves_b = with_c <= with_d;
    }
    if (edge == Tree::kNone) return;
    const int parent = traversal.parent[edge];
    tree.Interchange(parent, traversal.Sibling(tree, edge), edge,
                     tree.Others(edge, parent)[moves_b]);
  }
}

PairMatrix PathLengths(const Tree& tree, const Traversal& traversal,
                       const std::vector<double>& lengths) {
  PairMatrix paths(tree.leaves());
  std::vector<double> to(tree.nodes());
  std::vector<int> passed_by(tree.nodes(), 0);
  for (int leaf = 1; leaf < tree.leaves(); ++leaf) {
    to[leaf] = 0;
    for (int node = leaf; node != 0; node = traversal.parent[node]) {
      passed_by[node] = leaf;
      to[traversal.parent[node]] = to[node] + lengths[node];
    }
    for (const int node : traversal.order) {
      if (passed_by[node] != leaf) to[node] = to[traversal.parent[node]] + lengths[node];
    }
    std::copy_n(to.begin(), leaf, paths.values().begin() + PairCount(leaf));
  }
  return paths;
}

}  // namespace farris
