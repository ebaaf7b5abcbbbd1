#include "lib/estimate/paper/climb.h"

#include <cstdint>

namespace farris {

TripleClimber::TripleClimber(int leaves)
    : leaves_(leaves),
      root_(2 * leaves - 2),
      parent_(2 * leaves - 1, kNone),
      children_(2 * leaves - 1, {kNone, kNone}) {
  for (int node = 0; node < root_; ++node) {
    parent_[node] = leaves + node / 2;
    children_[parent_[node]][node % 2] = node;
  }
}

int TripleClimber::Sibling(int node) const {
  const auto& [left, right] = children_[parent_[node]];
  return left == node ? right : left;
}

std::vector<int> TripleClimber::Preorder(int top) const {
  std::vector<int> order, todo = {top};
  while (!todo.empty()) {
    const int node = todo.back();
    todo.pop_back();
    order.push_back(node);
    if (node >= leaves_) todo.insert(todo.end(), children_[node].rbegin(), children_[node].rend());
  }
  return order;
}

std::vector<int> TripleClimber::Leaves(int top) const {
  std::vector<int> found = Preorder(top);
  std::erase_if(found, [&](int node) { return node >= leaves_; });
  return found;
}

void TripleClimber::Replace(int node, int by) {
  const int above = parent_[by] = parent_[node];
  if (above == kNone) {
    root_ = by;
  } else {
    children_[above][children_[above][1] == node] = by;
  }
}

// `node` is pruned, and still hangs from its old parent.
void TripleClimber::GraftAbove(int place, int node) {
  const int joint = parent_[node];
  Replace(place, joint);
  children_[joint] = {place, node};
  parent_[place] = joint;
}

bool TripleClimber::Regraft(int node, const std::vector<TripleVerdict>& verdicts) {
  if (node == root_) return false;
  std::vector<uint8_t> moving(leaves_, 0);
  for (const int leaf : Leaves(node)) moving[leaf] = 1;
  const int old_place = Sibling(node);
  Replace(parent_[node], old_place);

  const std::vector<int> order = Preorder(root_);
  std::vector<int> depth(nodes(), 0);
  for (const int at : order) depth[at] = at == root_ ? 0 : depth[parent_[at]] + 1;

  // Only a triple with one moving taxon can change. gain[v] is for a graft above v or below it.
  std::vector<int64_t> gain(nodes(), 0);
  for (const TripleVerdict& verdict : verdicts) {
    const auto [x, y, z] = verdict.taxa;
    if (moving[x] + moving[y] + moving[z] != 1 || !verdict.resolved) continue;
    int a = moving[x] ? y : x, b = moving[z] ? y : z;
    while (parent_[a] != parent_[b]) {
      int& deeper = depth[a] > depth[b] ? a : b;
      deeper = parent_[deeper];
    }
    if (moving[z]) {
      --gain[a];
      --gain[b];
    } else {
      ++gain[a];
    }
  }
  for (const int at : order) gain[at] += at == root_ ? 0 : gain[parent_[at]];
  int best = old_place;
  for (const int at : order) best = gain[at] > gain[best] ? at : best;
  GraftAbove(best, node);
  return best != old_place;
}

}  // namespace farris
