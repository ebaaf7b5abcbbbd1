#include "lib/locus/gene_tree.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace farris {
namespace {

constexpr int32_t kNoRow = std::numeric_limits<int32_t>::max();

// A node as seen from the first row's tip.
struct Rerooted {
  GeneTree::Node node;
  int32_t first_row = kNoRow;
  std::vector<int32_t> children;
};

// A tip's own branch is certain, so its support says nothing about the branch that it absorbs.
void Lengthen(GeneTree::Node& node, const GeneTree::Node& by) {
  node.length += by.length;
  if (node.row == GeneTree::kNone) node.support = std::fmax(node.support, by.support);
}

// Breadth first from `start`, which is therefore the first.
std::vector<Rerooted> Reroot(const GeneTree& tree, int32_t start) {
  std::vector<std::vector<int32_t>> neighbours(tree.nodes.size());
  for (size_t node = 0; node < tree.nodes.size(); ++node) {
    if (const int32_t parent = tree.nodes[node].parent; parent != GeneTree::kNone) {
      neighbours[node].push_back(parent);
      neighbours[parent].push_back(node);
    }
  }
  std::vector<std::pair<int32_t, int32_t>> reached = {{start, GeneTree::kNone}};  // and whence
  std::vector<Rerooted> rerooted(1);
  rerooted[0].node.row = tree.nodes[start].row;
  for (size_t at = 0; at < reached.size(); ++at) {
    const auto [node, from] = reached[at];
    for (const int32_t next : neighbours[node]) {
      if (next == from) continue;
      const GeneTree::Node& branch = tree.nodes[tree.nodes[next].parent == node ? next : node];
      reached.emplace_back(next, node);
      rerooted.emplace_back().node = {static_cast<int32_t>(at), tree.nodes[next].row, branch.length,
                                      branch.support};
    }
  }
  return rerooted;
}

void Prune(std::vector<Rerooted>& rerooted, std::span<const int32_t> new_row) {
  for (int32_t at = rerooted.size() - 1; at >= 0; --at) {
    Rerooted& here = rerooted[at];
    if (here.node.row != GeneTree::kNone) here.node.row = new_row[here.node.row];
    if (here.node.row != GeneTree::kNone) here.first_row = here.node.row;
    if (at == 0 || here.first_row == kNoRow) continue;
    int32_t kept = at;
    if (here.children.size() == 1) Lengthen(rerooted[kept = here.children[0]].node, here.node);
    Rerooted& parent = rerooted[here.node.parent];
    parent.children.push_back(kept);
    parent.first_row = std::min(parent.first_row, here.first_row);
  }
}

GeneTree InPostorder(std::vector<Rerooted>& rerooted, int32_t top) {
  // A preorder that takes the last child first, reversed.
  GeneTree tree;
  std::vector<std::pair<int32_t, int32_t>> due = {{top, GeneTree::kNone}};
  while (!due.empty()) {
    const auto [at, parent] = due.back();
    due.pop_back();
    GeneTree::Node& node = tree.nodes.emplace_back(rerooted[at].node);
    node.parent = parent;
    if (node.row != GeneTree::kNone) node.support = 1;
    std::vector<int32_t>& children = rerooted[at].children;
    std::sort(children.begin(), children.end(),
              [&](int32_t a, int32_t b) { return rerooted[a].first_row < rerooted[b].first_row; });
    for (const int32_t child : children) due.emplace_back(child, tree.nodes.size() - 1);
  }
  std::reverse(tree.nodes.begin(), tree.nodes.end());
  for (GeneTree::Node& node : tree.nodes) {
    if (node.parent != GeneTree::kNone) node.parent = tree.nodes.size() - 1 - node.parent;
  }
  return tree;
}

}  // namespace

GeneTree CanonicalTree(const GeneTree& tree, std::span<const int32_t> new_row) {
  int32_t start = GeneTree::kNone, first_row = kNoRow;
  for (size_t node = 0; node < tree.nodes.size(); ++node) {
    const int32_t row = tree.nodes[node].row;
    if (row == GeneTree::kNone || new_row[row] == GeneTree::kNone) continue;
    if (new_row[row] < first_row) start = node;
    first_row = std::min(first_row, new_row[row]);
  }
  if (start == GeneTree::kNone) return {};
  std::vector<Rerooted> rerooted = Reroot(tree, start);
  Prune(rerooted, new_row);
  if (rerooted[0].children.empty()) return InPostorder(rerooted, 0);
  int32_t top = std::exchange(rerooted[0].children, {})[0];
  if (rerooted[top].children.empty()) {  // two tips need a node between them
    rerooted.emplace_back().children = {top};
    top = rerooted.size() - 1;
  }
  rerooted[0].node.length = rerooted[top].node.length;
  rerooted[top].node = {};
  rerooted[top].children.push_back(0);
  return InPostorder(rerooted, top);
}

}  // namespace farris
