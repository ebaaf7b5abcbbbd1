#include "lib/estimate/root/rooting.h"

#include <algorithm>
#include <limits>

#include "lib/tree/balanced.h"

namespace farris {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();
constexpr double kLeastRootShare = 0.05;  // of its edge, on either side, so that the root shows

// A node of the unrooted tree, seen from the root.
struct Hanging {
  int node;
  int from;    // its neighbour towards the root
  int parent;  // its place in the list; -1 at either end of the root's edge
};

class Rooter {
 public:
  Rooter(const SupportedTree& unrooted, const PairMatrix& substitutions)
      : unrooted_(unrooted),
        lengths_(FitBalanced(unrooted.tree, unrooted.traversal, substitutions).lengths) {
    for (double& length : lengths_) length = length > 1e-12 ? length : 0;
  }

  int Edge(const Hanging& at) const {
    return unrooted_.traversal.parent[at.node] == at.from ? at.node : at.from;
  }
  double Length(const Hanging& at) const { return lengths_[Edge(at)]; }
  TaxonSet Clade(const Hanging& at) const {
    const TaxonSet& split = unrooted_.splits[Edge(at)];
    return Edge(at) == at.node ? split : split.Complement();
  }

  // Parents first, and the larger of two children first, as the list will be read backwards.
  std::vector<Hanging> List(int root_edge) const {
    std::vector<Hanging> list, todo;
    const auto push = [&](Hanging a, Hanging b) {
      const auto rank = [&](const Hanging& at) {
        const TaxonSet clade = Clade(at);
        int first = 0;
        while (!clade.Has(first)) ++first;
        return std::pair(clade.Count(), first);
      };
      if (rank(b) < rank(a)) std::swap(a, b);
      todo.insert(todo.end(), {a, b});
    };
    const int above = unrooted_.traversal.parent[root_edge];
    push({root_edge, above, -1}, {above, root_edge, -1});
    while (!todo.empty()) {
      const Hanging at = list.emplace_back(todo.back());
      todo.pop_back();
      if (unrooted_.tree.IsLeaf(at.node)) continue;
      const auto [a, b] = unrooted_.tree.Others(at.node, at.from);
      const int place = list.size() - 1;
      push({a, at.node, place}, {b, at.node, place});
    }
    return list;
  }

 private:
  const SupportedTree& unrooted_;
  std::vector<double> lengths_;
};

}  // namespace

RootedFit RootAt(const SupportedTree& unrooted, int root_edge, const Taxa& taxa,
                 const PairMatrix& substitutions, double position,
                 const std::function<bool(const TaxonSet&)>& keep) {
  const Rooter rooter(unrooted, substitutions);
  const std::vector<Hanging> list = rooter.List(root_edge);
  const double share = std::clamp(list[0].node == root_edge ? position : 1 - position,
                                  kLeastRootShare, 1 - kLeastRootShare);
  std::vector<int> number(list.size(), -1);
  int root = taxa.size();
  for (size_t i = list.size(); i-- > 0;) {
    if (unrooted.tree.IsLeaf(list[i].node)) {
      number[i] = list[i].node;
    } else if (keep(rooter.Clade(list[i]))) {
      number[i] = root++;
    }
  }
  RootedFit rooted;
  RootedTree& tree = rooted.tree;
  tree.parent.assign(root + 1, -1);
  tree.name = taxa;
  tree.name.resize(root + 1);
  tree.length.assign(root + 1, kNoValue);
  tree.support.assign(root + 1, kNoValue);
  rooted.edge.assign(root + 1, Tree::kNone);
  std::vector<double> carried(list.size());  // the length of a collapsed branch goes to those below
  for (size_t i = 0; i < list.size(); ++i) {
    const Hanging& at = list[i];
    const int parent = at.parent < 0 ? root : number[at.parent];
    const double length = at.parent < 0 ? rooter.Length(at) * (i == 0 ? share : 1 - share)
                                        : rooter.Length(at) + carried[at.parent];
    if (number[i] < 0) {
      number[i] = parent;
      carried[i] = length;
      continue;
    }
    const int edge = rooted.edge[number[i]] = rooter.Edge(at);
    tree.parent[number[i]] = parent;
    tree.length[number[i]] = length;
    if (unrooted.IsInternal(edge)) tree.support[number[i]] = unrooted.support(edge);
  }
  rooted.clades = Clades(tree, taxa.size());
  return rooted;
}

}  // namespace farris
