// What the user should know of a state that was not built in one way from all its loci.
#pragma once

#include "lib/base/diagnostic.h"
#include "lib/stats/state.h"

namespace farris {

// Loci that were summarised in different ways, and statistics that have seen only some loci.
void WarnAboutState(const State& state, Diagnostics& diagnostics);

}  // namespace farris
