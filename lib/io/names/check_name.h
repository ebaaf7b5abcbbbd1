// What may stand as the name of an individual or a species.
#pragma once

#include <string_view>

#include "lib/base/status.h"

namespace farris {

// Refuses an empty or overlong name, or one with a NUL byte or a line break.
absl::Status CheckName(std::string_view name);

}  // namespace farris
