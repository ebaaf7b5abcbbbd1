// Balanced distances between neighbouring subtrees, for every node in time quadratic in the leaves.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "lib/base/pairs.h"
#include "lib/tree/tree.h"

namespace farris {

// `Value` is a number, or a vector of several that are averaged together. Holds scratch memory.
template <typename Value>
class Averager {
 public:
  // From the subtree below a node to the subtrees near it.
  struct Reach {
    Value sibling, uncle, above_parent, above_grandparent;
  };

  // `distances` are by PairIndex. Works up from the leaves, and keeps only the rows of subtrees
  // that wait for their sibling.
  void Run(const Tree& tree, const Traversal& traversal, std::span<const Value> distances) {
    FindForks(tree, traversal);
    const size_t nodes = tree.nodes();
    reaches_.resize(nodes);
    size_t waiting = 0;
    for (size_t i = traversal.order.size() - 1; i > 0; --i) {
      const int node = traversal.order[i];
      if (tree.IsLeaf(node)) {
        if (rows_.size() < ++waiting * nodes) rows_.resize(waiting * nodes);
        FillLeafRow(node, tree.leaves(), distances, &rows_[(waiting - 1) * nodes]);
      } else {
        Value* row = &rows_[(--waiting - 1) * nodes];
        for (size_t k = 0; k < nodes; ++k) row[k] = (row[k] + row[nodes + k]) / 2;
      }
      reaches_[node] = ReachOf(traversal, node, &rows_[(waiting - 1) * nodes]);
    }
  }

  const Reach& reach(int node) const { return reaches_[node]; }
  int sibling(int node) const { return sibling_[node]; }

 private:
  void FindForks(const Tree& tree, const Traversal& traversal) {
    forks_.clear();
    sibling_.assign(tree.nodes(), 0);
    for (auto node = traversal.order.rbegin(); node != traversal.order.rend(); ++node) {
      if (tree.IsLeaf(*node)) continue;
      const auto [a, b] = tree.Others(*node, traversal.parent[*node]);
      forks_.push_back({*node, a, b});
      sibling_[a] = b;
      sibling_[b] = a;
    }
  }

  void FillLeafRow(int leaf, int leaves, std::span<const Value> distances, Value* row) const {
    for (int other = 0; other < leaf; ++other) row[other] = distances[PairCount(leaf) + other];
    row[leaf] = Value{};
    // Down a column, each distance is in another line of the cache.
    constexpr int kRowsAhead = 32;
    size_t at = PairCount(leaf + 1) + leaf;
    for (int other = leaf + 1; other < leaves; at += other++) {
      if (other + kRowsAhead < leaves)
        __builtin_prefetch(&distances[PairCount(other + kRowsAhead) + leaf]);
      row[other] = distances[at];
    }
    for (const auto& [node, a, b] : forks_) row[node] = (row[a] + row[b]) / 2;
  }

  // All that lies above the top node is leaf 0. Subtrees more than 60 edges up weigh nothing.
  Value Above(const Traversal& traversal, int node, const Value* row) const {
    Value sum{};
    float weight = 1;
    for (; node != traversal.order[0] && weight > 0x1p-60F; node = traversal.parent[node]) {
      weight /= 2;
      sum += weight * row[sibling_[node]];
    }
    return sum + weight * row[0];
  }

  Reach ReachOf(const Traversal& traversal, int node, const Value* row) const {
    const int parent = traversal.parent[node];
    if (parent == traversal.order[0]) return {row[sibling_[node]], Value{}, row[0], Value{}};
    const Value uncle = row[sibling_[parent]],
                beyond = Above(traversal, traversal.parent[parent], row);
    return {row[sibling_[node]], uncle, (uncle + beyond) / 2, beyond};
  }

  std::vector<int> sibling_;
  std::vector<std::array<int, 3>> forks_;  // a node and its children, children first
  std::vector<Value> rows_;
  std::vector<Reach> reaches_;
};

}  // namespace farris
