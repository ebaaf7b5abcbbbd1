// The time, for deciding when to save and when to redraw.
#pragma once

#include <chrono>

namespace farris::cli {

// Seconds on a clock that never goes back.
inline double Now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

}  // namespace farris::cli
