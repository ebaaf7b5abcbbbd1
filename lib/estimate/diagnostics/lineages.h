// The clades of a rooted species tree, and the groups that two of them are compared with.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "lib/tree/tree.h"

namespace farris {

class Lineages {
 public:
  // With the taxa in the order of the tree, a clade is a run of them.
  struct Run {
    int first = 0, end = 0;
    bool outside = false;  // all the taxa but these

    bool operator==(const Run&) const = default;
  };
  // Two lineages, and the first group that branches off the path between them at each end.
  struct Pair {
    std::array<int, 2> lineage;
    std::array<Run, 2> beside;
  };

  // The root is on the edge between `one` and `other`.
  Lineages(const Tree& tree, int one, int other);

  int size() const { return static_cast<int>(runs_.size()); }  // the first is the whole tree
  const std::vector<int>& taxa_in_order() const { return taxa_; }
  const Run& run(int lineage) const { return runs_[lineage]; }
  bool IsTip(int lineage) const { return runs_[lineage].end - runs_[lineage].first == 1; }
  const std::array<int, 2>& children(int lineage) const { return children_[lineage]; }
  bool Holds(int lineage, int other) const {
    return runs_[lineage].first <= runs_[other].first && runs_[other].end <= runs_[lineage].end;
  }
  bool Overlap(int a, int b) const { return Holds(a, b) || Holds(b, a); }

  // Nothing if they overlap or are neighbours, since neighbours are together as a matter of course.
  std::optional<Pair> Compare(int a, int b) const;

 private:
  Run Beside(int lineage, int towards) const;
  int Sibling(int lineage) const;

  std::vector<int> taxa_;
  std::vector<Run> runs_;
  std::vector<int> parent_;
  std::vector<std::array<int, 2>> children_;
};

}  // namespace farris
