#include "bindings/cli/terminal/clades.h"

namespace farris::cli {

Clades::Clades(const api::Nodes& nodes) : children_(nodes.size()), size_(nodes.size()) {
  for (int node = 0; node < root(); ++node) {
    if (children_[node].empty()) size_[node] = 1;
    children_[nodes.parent[node]].push_back(node);
    size_[nodes.parent[node]] += size_[node];
  }
}

}  // namespace farris::cli
