#include "lib/estimate/diagnostics/lineages.h"

#include <algorithm>

namespace farris {

Lineages::Lineages(const Tree& tree, int one, int other)
    : runs_(1), parent_(1, Tree::kNone), children_(1) {
  struct Due {
    int node, from, parent, side;
  };
  std::vector<Due> due = {{other, one, 0, 1}, {one, other, 0, 0}};
  while (!due.empty()) {
    const auto [node, from, parent, side] = due.back();
    due.pop_back();
    const int lineage = children_[parent][side] = size();
    const int first = taxa_.size();
    runs_.push_back({first, first + 1});
    parent_.push_back(parent);
    children_.emplace_back();
    if (tree.IsLeaf(node)) {
      taxa_.push_back(node);
    } else {
      const auto [a, b] = tree.Others(node, from);
      due.insert(due.end(), {{b, node, lineage, 1}, {a, node, lineage, 0}});
    }
  }
  for (int lineage = size() - 1; lineage > 0; --lineage) {
    int& end = runs_[parent_[lineage]].end;
    end = std::max(end, runs_[lineage].end);
  }
}

int Lineages::Sibling(int lineage) const {
  const auto [a, b] = children_[parent_[lineage]];
  return a == lineage ? b : a;
}

Lineages::Run Lineages::Beside(int lineage, int towards) const {
  const int parent = parent_[lineage], sibling = Sibling(lineage);
  if (!Holds(parent, towards)) return runs_[sibling];
  if (parent != 0) return {runs_[parent].first, runs_[parent].end, true};
  const auto [a, b] = children_[sibling];  // the root is no fork of the unrooted tree
  return runs_[Holds(a, towards) ? b : a];
}

std::optional<Lineages::Pair> Lineages::Compare(int a, int b) const {
  if (Overlap(a, b) || Sibling(a) == b) return std::nullopt;
  const Pair pair = {{a, b}, {Beside(a, b), Beside(b, a)}};
  return pair.beside[0] == pair.beside[1] ? std::nullopt : std::optional(pair);
}

}  // namespace farris
