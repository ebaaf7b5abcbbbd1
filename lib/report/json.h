// The JSON that docs/cli.md describes. Each text ends in a newline.
#pragma once

#include <string>

#include "lib/base/record.h"
#include "lib/engine/engine_estimate.h"
#include "lib/report/json_value.h"
#include "lib/report/run.h"

namespace farris {

std::string EstimateJson(const EngineEstimate& estimate, const Run& run, Json::Layout layout);

// The same keys for an engine, given by its record, whose loci give no tree. `reason` may be empty.
std::string JsonWithoutTree(const Record& engine, const std::string& reason, const Run& run,
                            Json::Layout layout);

// Every field of the record, under its own key.
std::string RecordJson(const Record& record);

}  // namespace farris
