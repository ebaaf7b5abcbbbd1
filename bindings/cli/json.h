// The JSON that docs/cli.md describes. Each text ends in a newline.
#pragma once

#include <string>

#include "bindings/cli/result.h"
#include "bindings/cpp/farris.hpp"

namespace farris::cli {

enum class JsonLayout { kIndented, kOneLine };

std::string ResultJson(const Result& result, JsonLayout layout);
// Every field of the record, under its own key.
std::string RecordJson(const api::Record& record);

}  // namespace farris::cli
