#include "lib/estimate/hypothesis.h"

#include <algorithm>
#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "lib/estimate/diagnostics/warnings.h"
#include "lib/tree/balanced.h"

namespace farris {
namespace {

// DendroPy and ape write a space as an underscore. ape also replaces or drops Newick's punctuation.
std::string AsRewritten(std::string name, bool drops_punctuation) {
  std::replace(name.begin(), name.end(), ' ', '_');
  if (drops_punctuation)
    std::erase_if(name, [](char c) {
      return std::string_view("_-,:;()[]'\"").find(c) != std::string_view::npos;
    });
  return name;
}

// By node: a leaf's taxon, or -1. A name that is not exact counts if it can mean only one taxon.
std::vector<int> TaxaOfLeaves(const RootedTree& tree, const std::vector<std::vector<int>>& children,
                              const State& state) {
  std::vector<int> taxon_of(tree.size(), -1);
  std::vector<bool> taken(state.taxa().size());
  for (int node = 0; node < tree.size(); ++node) {
    if (children[node].empty()) taxon_of[node] = state.Find(tree.name[node]).value_or(-1);
    if (taxon_of[node] >= 0) taken[taxon_of[node]] = true;
  }
  for (const bool drops_punctuation : {false, true}) {
    std::map<std::string, std::pair<std::vector<int>, std::vector<int>>> alike;  // taxa and leaves
    for (size_t taxon = 0; taxon < taken.size(); ++taxon) {
      if (!taken[taxon])
        alike[AsRewritten(state.taxa()[taxon], drops_punctuation)].first.push_back(
            static_cast<int>(taxon));
    }
    for (int node = 0; node < tree.size(); ++node) {
      if (children[node].empty() && taxon_of[node] < 0)
        alike[AsRewritten(tree.name[node], drops_punctuation)].second.push_back(node);
    }
    for (const auto& [name, found] : alike) {
      const auto& [taxa, leaves] = found;
      if (taxa.size() == 1 && leaves.size() == 1) taken[taxon_of[leaves[0]] = taxa[0]] = true;
    }
  }
  return taxon_of;
}

}  // namespace

absl::StatusOr<Hypothesis> ReadHypothesis(const std::string& newick, const State& state) {
  FARRIS_ASSIGN(const RootedTree parsed, ParseNewick(newick));
  const std::vector<std::vector<int>> children = parsed.Children();
  Hypothesis given;
  std::vector<int32_t>& parent = given.tree.parent;
  parent.assign(state.taxa().size(), -1);
  std::vector<int> kept_as = TaxaOfLeaves(parsed, children, state);
  for (int node = 0; node < parsed.size(); ++node) {
    if (children[node].empty()) {
      if (kept_as[node] < 0) given.left_out.push_back(parsed.name[node]);
      continue;
    }
    std::vector<int> below;
    for (const int child : children[node]) {
      if (kept_as[child] >= 0) below.push_back(kept_as[child]);
    }
    if (below.size() == 1) kept_as[node] = below[0];
    if (below.size() < 2) continue;
    for (const int child : below) parent[child] = parent.size();
    kept_as[node] = parent.size();
    parent.push_back(-1);
    given.rooted = below.size() == 2 && children[node].size() == 2;
  }
  std::vector<std::string> absent;
  for (size_t taxon = 0; taxon < state.taxa().size(); ++taxon) {
    if (parent[taxon] < 0 && static_cast<int>(taxon) != kept_as.back())
      absent.push_back(state.taxa()[taxon]);
  }
  if (!absent.empty()) {
    return BadInput("the given tree lacks taxa that the loci have: " + ListNames(absent) +
                    "; add them to it, or exclude them");
  }
  return given;
}

Tree Resolve(const RootedTree& given, const PairMatrix& distances) {
  const int taxa = distances.size();
  Tree tree(taxa);
  std::vector<int> top(given.size());  // the binary tree's node for each subtree
  int next = taxa;
  const std::vector<std::vector<int>> children = given.Children();
  for (int node = 0; node < given.size(); ++node) {
    top[node] = node < taxa ? node : top[children[node][0]];
    for (size_t i = 1; i < children[node].size(); ++i) {
      const int child = top[children[node][i]];
      if (next == tree.nodes()) {
        tree.Connect(top[node], child);
      } else {
        tree.Connect(next, top[node]);
        tree.Connect(next, child);
        top[node] = next++;
      }
    }
  }
  std::set<TaxonSet> fixed;
  for (const TaxonSet& clade : Clades(given, taxa)) fixed.insert(clade.Split());
  const auto can_move = [&](const Traversal& traversal) {
    std::vector<bool> movable;
    for (const TaxonSet& split : Clades(tree, traversal)) movable.push_back(!fixed.contains(split));
    return movable;
  };
  MinimiseEvolution(tree, distances, can_move).IgnoreError();  // it has no progress to stop it
  return tree;
}

}  // namespace farris
