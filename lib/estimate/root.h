// Where the root is, with no outgroup and no clock.
#pragma once

#include <vector>

#include "lib/base/progress.h"
#include "lib/locus/sample.h"
#include "lib/stats/state.h"
#include "lib/tree/tree.h"

namespace farris {

// The support for the root on each edge, by the node below it. They sum to 1.
absl::StatusOr<std::vector<double>> RootSupport(const Tree& tree, const Walk& walk,
                                                const State& state, const Sample& sample,
                                                const Progress& progress);

}  // namespace farris
