// What the loci say of the three ways to resolve one branch.
#pragma once

#include "lib/base/record.h"
#include "lib/estimate/tree_fit.h"

namespace farris {

// For the branch above `node` of the rooted tree.
absl::StatusOr<Record> DescribeBranch(const State& state, const TreeFit& fit, uint64_t node);

}  // namespace farris
