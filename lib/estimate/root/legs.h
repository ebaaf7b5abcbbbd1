// The paths from each node of the species tree, in its three directions, to the taxa.
#pragma once

#include <array>
#include <vector>

#include "lib/tree/tree.h"

namespace farris {

// Balanced means over the taxa in one direction: each fork halves the weight.
struct Leg {
  double length = 0;
  double height = 0;   // of the taxa at its ends
  double squares = 0;  // the sum of the squares of its branches' weighted lengths
};

// By node and link. `lengths` are by the node below the edge, and `heights` by taxon.
std::vector<std::array<Leg, 3>> MeasureLegs(const Tree& tree, const Traversal& traversal,
                                            const std::vector<double>& lengths,
                                            const std::vector<double>& heights);

}  // namespace farris
