// Unrooted binary trees, which the searches work on.
#pragma once

#include <array>
#include <vector>

namespace farris {

// Nodes 0 to leaves - 1 are the leaves; the leaves - 2 after them have three neighbours each.
class Tree {
 public:
  static constexpr int kNone = -1;

  Tree() = default;
  explicit Tree(int leaves) { Reset(leaves); }
  void Reset(int leaves);  // with no edges yet

  int leaves() const { return leaves_; }
  int nodes() const { return static_cast<int>(links_.size()); }
  bool IsLeaf(int node) const { return node < leaves_; }
  // A leaf's one neighbour is first, and the rest are kNone.
  const std::array<int, 3>& links(int node) const { return links_[node]; }
  // The neighbours of an internal node other than `excluded`.
  std::array<int, 2> Others(int node, int excluded) const {
    const auto& [a, b, c] = links_[node];
    return {a == excluded ? b : a, c == excluded ? b : c};
  }

  int LinkTo(int node, int neighbour) const {
    return links_[node][0] == neighbour ? 0 : links_[node][1] == neighbour ? 1 : 2;
  }

  void Connect(int a, int b);
  // Nearest-neighbour interchange across the edge u-v: `at_u` and `at_v` change places.
  void Interchange(int u, int at_u, int v, int at_v);

  // The leaves reached through `node` when coming from its neighbour `from`.
  std::vector<int> Side(int node, int from) const;

 private:
  void Replace(int node, int old_link, int new_link);

  int leaves_ = 0;
  std::vector<std::array<int, 3>> links_;
};

// A tree seen from leaf 0, which gives each edge a name: the node below it.
struct Traversal {
  Traversal() = default;
  explicit Traversal(const Tree& tree) { Reset(tree); }
  void Reset(const Tree& tree);

  bool IsInternalEdge(const Tree& tree, int node) const {
    return !tree.IsLeaf(node) && parent[node] != 0;
  }
  int Sibling(const Tree& tree, int node) const {
    const auto [a, b] = tree.Others(parent[node], parent[parent[node]]);
    return a == node ? b : a;
  }

  std::vector<int> order;   // every node but leaf 0, depth first, each before those below it
  std::vector<int> parent;  // by node
};

}  // namespace farris
