// The methods paragraph, for a user to paste into a paper. It must say what docs/method.md says.
#pragma once

#include <string>
#include <vector>

#include "lib/engine/engine_estimate.h"
#include "lib/report/run.h"

namespace farris {

struct Methods {
  std::string paragraph;
  std::vector<std::string> references;  // those that the paragraph cites, sorted
};

Methods DescribeMethods(const EngineEstimate& estimate, const Run& run);

}  // namespace farris
