// The few plain lines that end a run: what was read, what is sure, what is not, and what to do
// next.
#pragma once

#include <string>
#include <vector>

#include "lib/engine/engine_estimate.h"
#include "lib/report/run.h"

namespace farris {

// Each line is printable, and has no newline.
std::vector<std::string> Overview(const EngineEstimate& estimate, const Run& run);

}  // namespace farris
