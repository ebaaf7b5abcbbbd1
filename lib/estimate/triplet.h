// Three taxa, with the working of every rule that names their outgroup.
#pragma once

#include <array>

#include "lib/base/record.h"
#include "lib/estimate/analysis.h"

namespace farris {

Record DescribeTriplet(const State& state, const Analysis& analysis, std::array<int, 3> taxa,
                       const PaperOptions& options);

}  // namespace farris
