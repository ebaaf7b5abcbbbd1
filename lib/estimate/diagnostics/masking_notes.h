// Tells the user how much was masked, and in which taxa.
#pragma once

#include "lib/base/diagnostic.h"
#include "lib/stats/state.h"

namespace farris {

// A note if anything was masked, and a warning as well if a taxon lost a large part of its data.
void ReportMasking(const State& state, Diagnostics& diagnostics);

}  // namespace farris
