// Three taxa, with the working of every rule that names their outgroup.
#pragma once

#include <array>

#include "lib/base/record.h"
#include "lib/estimate/tree_fit.h"

namespace farris {

Record DescribeTriplet(const State& state, const TreeFit& fit, std::array<int, 3> taxa,
                       const PaperOptions& options);

}  // namespace farris
