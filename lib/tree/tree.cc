#include "lib/tree/tree.h"

#include <utility>

namespace farris {

void Tree::Reset(int leaves) {
  leaves_ = leaves;
  links_.assign(2 * leaves - 2, {kNone, kNone, kNone});
}

void Tree::Replace(int node, int old_link, int new_link) {
  links_[node][LinkTo(node, old_link)] = new_link;
}

void Tree::Connect(int a, int b) {
  Replace(a, kNone, b);
  Replace(b, kNone, a);
}

void Tree::Interchange(int u, int at_u, int v, int at_v) {
  Replace(u, at_u, at_v);
  Replace(v, at_v, at_u);
  Replace(at_u, u, v);
  Replace(at_v, v, u);
}

std::vector<int> Tree::Side(int node, int from) const {
  std::vector<int> found;
  std::vector<std::pair<int, int>> todo = {{node, from}};
  while (!todo.empty()) {
    const auto [at, previous] = todo.back();
    todo.pop_back();
    if (IsLeaf(at)) {
      found.push_back(at);
    } else {
      for (const int next : Others(at, previous)) todo.emplace_back(next, at);
    }
  }
  return found;
}

void Traversal::Reset(const Tree& tree) {
  const int count = tree.nodes() - 1;
  order.resize(count);
  parent.resize(tree.nodes());
  parent[0] = Tree::kNone;
  // The nodes still to visit are stacked in the unfilled end of `order`.
  int stack = count - 1;
  order[stack] = tree.links(0)[0];
  parent[order[stack]] = 0;
  for (int filled = 0; filled < count; ++filled) {
    const int node = order[filled] = order[stack++];
    if (tree.IsLeaf(node)) continue;
    for (const int child : tree.Others(node, parent[node])) {
      parent[child] = node;
      order[--stack] = child;
    }
  }
}

}  // namespace farris
