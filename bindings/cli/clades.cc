#include "bindings/cli/clades.h"

#include "bindings/cli/text.h"

namespace farris::cli {

Clades::Clades(const api::Nodes& nodes)
    : nodes_(nodes), children_(nodes.size()), size_(nodes.size()) {
  for (int node = 0; node < root(); ++node) {
    if (children_[node].empty()) size_[node] = 1;
    children_[nodes.parent[node]].push_back(node);
    size_[nodes.parent[node]] += size_[node];
  }
}

std::vector<std::string> Clades::SmallerSide(int node) const {
  std::vector<bool> below(nodes_.size());
  below[node] = true;
  for (int other = node - 1; other >= 0; --other) below[other] = below[nodes_.parent[other]];
  const int taxa = size_[root()];
  const bool side = 2 * size_[node] == taxa ? below[0] : 2 * size_[node] < taxa;
  std::vector<std::string> names;
  for (int taxon = 0; taxon < taxa; ++taxon) {
    if (below[taxon] == side) names.emplace_back(nodes_.name[taxon]);
  }
  return names;
}

std::string Clades::Label(int node, size_t most_names) const {
  const std::vector<std::string> names = SmallerSide(node);
  return names.size() == 1 ? names[0] : "(" + Listed(names, most_names) + ")";
}

}  // namespace farris::cli
