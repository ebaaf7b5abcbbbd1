// The children of each node of a tree, and how many taxa are below it.
#pragma once

#include <vector>

#include "bindings/cpp/farris.hpp"

namespace farris::cli {

class Clades {
 public:
  explicit Clades(const api::Nodes& nodes);

  int root() const { return static_cast<int>(children_.size()) - 1; }
  const std::vector<int>& children(int node) const { return children_[node]; }
  int size(int node) const { return size_[node]; }

 private:
  std::vector<std::vector<int>> children_;
  std::vector<int> size_;
};

}  // namespace farris::cli
