// A search for the rooted binary tree that agrees with most triples.
#pragma once

#include <array>
#include <vector>

namespace farris {

struct TripleVerdict {
  std::array<int, 3> taxa;  // if resolved, the outgroup is last
  bool resolved = false;
  double confidence = 0;
};

// Nodes 0 to leaves - 1 are the taxa.
class TripleClimber {
 public:
  static constexpr int kNone = -1;

  explicit TripleClimber(int leaves);  // from a balanced tree

  // Moves a subtree to the place where most triples agree, if that is better than where it is.
  // Returns whether it moved.
  bool Regraft(int node, const std::vector<TripleVerdict>& verdicts);

  int nodes() const { return static_cast<int>(parent_.size()); }
  int root() const { return root_; }
  const std::vector<int>& parents() const { return parent_; }
  const std::array<int, 2>& children(int node) const { return children_[node]; }
  int Sibling(int node) const;
  std::vector<int> Preorder(int top) const;
  std::vector<int> Leaves(int top) const;  // from left to right

 private:
  void Replace(int node, int by);
  void GraftAbove(int place, int node);

  int leaves_;
  int root_;
  std::vector<int> parent_;
  std::vector<std::array<int, 2>> children_;
};

}  // namespace farris
