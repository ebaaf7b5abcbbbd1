// Branches, named by the taxa on one side of them.
#pragma once

#include <string>
#include <vector>

#include "bindings/cpp/farris.hpp"

namespace farris::cli {

class Clades {
 public:
  explicit Clades(const api::Nodes& nodes);

  int root() const { return static_cast<int>(children_.size()) - 1; }
  const std::vector<int>& children(int node) const { return children_[node]; }
  int size(int node) const { return size_[node]; }

  // The taxa on the smaller side of the branch above `node`, sorted. That side does not depend on
  // the root: of equal sides it is the one with the first taxon.
  std::vector<std::string> SmallerSide(int node) const;
  // "(A, B, C and 4 more)", or one name.
  std::string Label(int node, size_t most_names = 3) const;

 private:
  api::Nodes nodes_;
  std::vector<std::vector<int>> children_;
  std::vector<int> size_;
};

}  // namespace farris::cli
