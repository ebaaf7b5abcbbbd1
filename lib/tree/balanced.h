// Balanced minimum evolution (Pauplin 2000; Desper and Gascuel 2002): a subtree's distance to
// anything is the mean of its two halves' distances.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include "lib/base/pairs.h"
#include "lib/base/progress.h"
#include "lib/tree/tree.h"

namespace farris {

// The balanced distances between the four subtrees round an internal edge: A and B below it, C its
// sibling, and D the rest.
struct Quartet {
  double ab = 0, cd = 0, ac = 0, bd = 0, ad = 0, bc = 0;

  // For AB|CD, AC|BD and AD|BC; the least is the best.
  std::array<double, 3> Sums() const { return {ab + cd, ac + bd, ad + bc}; }
};

struct BalancedFit {
  std::vector<Quartet> quartets;  // by the node below the edge; internal edges only
  std::vector<double> lengths;    // by the node below the edge; may be negative
};

// In time quadratic in the leaves, and linear in the distances.
BalancedFit FitBalanced(const Tree& tree, const Traversal& traversal, const PairMatrix& distances);

// Makes the best nearest-neighbour interchanges while any shortens the tree. If `movable` is given,
// it says which edges of the tree as it then stands may be changed. It fails only if `progress`
// stops it.
absl::Status MinimiseEvolution(
    Tree& tree, const PairMatrix& distances,
    const std::function<std::vector<bool>(const Traversal&)>& movable = {},
    const Progress& progress = {});

// The length of the path between every two leaves.
PairMatrix PathLengths(const Tree& tree, const Traversal& traversal,
                       const std::vector<double>& lengths);

}  // namespace farris
