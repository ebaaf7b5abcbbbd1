#include "lib/tree/balanced.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace farris {
namespace {

// From the subtree below a node to the subtrees near it.
struct Reach {
  double sibling = 0;
  double uncle = 0;
  double above_parent = 0;
  double above_grandparent = 0;
};

class Averager {
 public:
  Averager(const Tree& tree, const Walk& walk) : tree_(tree), walk_(walk), sibling_(tree.nodes()) {
    for (auto node = walk.order.rbegin(); node != walk.order.rend(); ++node) {
      if (tree.IsLeaf(*node)) continue;
      const auto [a, b] = tree.Others(*node, walk.parent[*node]);
      forks_.push_back({*node, a, b});
      sibling_[a] = b;
      sibling_[b] = a;
    }
  }

  // Works up from the leaves. Only the rows of subtrees that wait for their sibling are kept.
  std::vector<Reach> Reaches(const PairMatrix& distances) const {
    std::vector<Reach> reaches(tree_.nodes());
    std::vector<std::vector<double>> rows;
    size_t waiting = 0;
    for (size_t i = walk_.order.size() - 1; i > 0; --i) {
      const int node = walk_.order[i];
      if (tree_.IsLeaf(node)) {
        if (waiting == rows.size()) rows.emplace_back(tree_.nodes());
        FillLeafRow(node, distances, rows[waiting++]);
      } else {
        const std::vector<double>& other = rows[--waiting];
        std::vector<double>& row = rows[waiting - 1];
        for (size_t k = 0; k < row.size(); ++k) row[k] = (row[k] + other[k]) / 2;
      }
      reaches[node] = ReachOf(node, rows[waiting - 1]);
    }
    return reaches;
  }

  int sibling(int node) const { return sibling_[node]; }

 private:
  void FillLeafRow(int leaf, const PairMatrix& distances, std::vector<double>& row) const {
    for (int other = 0; other < tree_.leaves(); ++other) row[other] = distances(leaf, other);
    for (const auto& [node, a, b] : forks_) row[node] = (row[a] + row[b]) / 2;
  }

  // The top node's sibling is leaf 0, which is all that lies above it.
  double Above(int node, const std::vector<double>& row) const {
    double sum = 0, weight = 1;
    for (; node != walk_.order[0] && weight > 0x1p-60; node = walk_.parent[node]) {
      sum += (weight /= 2) * row[sibling_[node]];
    }
    return sum + weight * row[0];
  }

  Reach ReachOf(int node, const std::vector<double>& row) const {
    const int parent = walk_.parent[node];
    if (parent == walk_.order[0]) return {row[sibling_[node]], 0, row[0], 0};
    const double uncle = row[sibling_[parent]], beyond = Above(walk_.parent[parent], row);
    return {row[sibling_[node]], uncle, (uncle + beyond) / 2, beyond};
  }

  const Tree& tree_;
  const Walk& walk_;
  std::vector<int> sibling_;
  std::vector<std::array<int, 3>> forks_;  // a node and its children, children first
};

}  // namespace

BalancedFit FitBalanced(const Tree& tree, const Walk& walk, const PairMatrix& distances) {
  const Averager averager(tree, walk);
  const std::vector<Reach> reach = averager.Reaches(distances);
  BalancedFit fit{std::vector<Quartet>(tree.nodes()), std::vector<double>(tree.nodes())};
  for (const int node : walk.order) {
    const Reach& c = reach[averager.sibling(node)];
    if (tree.IsLeaf(node)) {
      fit.lengths[node] = (reach[node].sibling + reach[node].above_parent - c.above_parent) / 2;
      continue;
    }
    const auto [first, second] = tree.Others(node, walk.parent[node]);
    const Reach &a = reach[first], &b = reach[second];
    if (walk.parent[node] == 0) {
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
                       const std::function<std::vector<bool>(const Walk&)>& movable) {
  while (true) {
    const Walk walk(tree);
    const BalancedFit fit = FitBalanced(tree, walk, distances);
    const std::vector<bool> allowed =
        movable ? movable(walk) : std::vector<bool>(tree.nodes(), true);
    double most = 0;
    int edge = Tree::kNone;
    bool moves_b = false;
    for (const int node : walk.order) {
      if (!walk.IsInternalEdge(tree, node) || !allowed[node]) continue;
      const auto [now, with_c, with_d] = fit.quartets[node].Sums();
      // The margin keeps rounding from swapping a tie for ever.
      const double gain = now - std::min(with_c, with_d) - 1e-10 * std::abs(now);
      if (gain > most) most = gain, edge = node, moves_b = with_c <= with_d;
    }
    if (edge == Tree::kNone) return;
    const int parent = walk.parent[edge];
    tree.Interchange(parent, walk.Sibling(tree, edge), edge, tree.Others(edge, parent)[moves_b]);
  }
}

PairMatrix PathLengths(const Tree& tree, const Walk& walk, const std::vector<double>& lengths) {
  PairMatrix paths(tree.leaves());
  std::vector<double> to(tree.nodes());
  std::vector<int> passed_by(tree.nodes(), 0);
  for (int leaf = 1; leaf < tree.leaves(); ++leaf) {
    to[leaf] = 0;
    for (int node = leaf; node != 0; node = walk.parent[node]) {
      passed_by[node] = leaf;
      to[walk.parent[node]] = to[node] + lengths[node];
    }
    for (const int node : walk.order) {
      if (passed_by[node] != leaf) to[node] = to[walk.parent[node]] + lengths[node];
    }
    std::copy_n(to.begin(), leaf, paths.values().begin() + PairCount(leaf));
  }
  return paths;
}

}  // namespace farris
