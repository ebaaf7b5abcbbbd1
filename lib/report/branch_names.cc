#include "lib/report/branch_names.h"

#include <algorithm>

#include "lib/base/text.h"

namespace farris {

std::vector<std::string> SmallerSide(const RootedTree& tree, int node) {
  std::vector<bool> below(tree.size());
  below[node] = true;
  for (int other = node - 1; other >= 0; --other) below[other] = below[tree.parent[other]];
  const auto taxa = std::find(tree.name.begin(), tree.name.end(), "") - tree.name.begin();
  const auto size = std::count(below.begin(), below.begin() + taxa, true);
  const bool side = 2 * size == taxa ? below[0] : 2 * size < taxa;
  std::vector<std::string> names;
  for (int taxon = 0; taxon < taxa; ++taxon) {
    if (below[taxon] == side) names.push_back(tree.name[taxon]);
  }
  return names;
}

std::string BranchName(const RootedTree& tree, int node, size_t most_names) {
  const std::vector<std::string> names = SmallerSide(tree, node);
  return names.size() == 1 ? names[0] : Bracketed(names, most_names);
}

}  // namespace farris
