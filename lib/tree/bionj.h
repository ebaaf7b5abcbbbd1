// BioNJ (Gascuel 1997): neighbour joining that weighs distances by their variance.
#pragma once

#include <span>
#include <vector>

#include "lib/tree/tree.h"

namespace farris {

// Holds scratch memory for reuse.
class BioNj {
 public:
  // `distances` are finite, by PairIndex, for three leaves or more. Ties go to the first pair.
  void Join(int leaves, std::span<const float> distances, Tree& tree);

 private:
  void Merge(int a, int b, int clusters);

  size_t stride_ = 0;
  std::vector<float> distance_;  // square, between the clusters that are left
  std::vector<float> variance_;
  std::vector<float> total_;
  std::vector<int> node_;
};

}  // namespace farris
