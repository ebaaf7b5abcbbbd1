// Reads the support of a gene tree's branches, as the usual programs write it, onto one scale from
// 0 to 1. The scale is told from the one tree alone, so that no order of the trees can change it.
#pragma once

#include <optional>
#include <vector>

#include "lib/tree/newick.h"

namespace farris {

// By node, for the branch above it; NaN where the tree does not say. Nothing if the labels are
// numbers that cannot be support, such as the numbers of the nodes.
std::optional<std::vector<float>> ReadBranchSupport(const RootedTree& tree);

}  // namespace farris
