// How a long call reports its progress, and learns that it should stop.
#pragma once

#include <cstdint>
#include <functional>

#include "lib/base/status.h"

namespace farris {

// Tells the caller of a long call how far it is (`total` is 0 if unknown). Returns whether to go
// on. May be empty.
using Progress = std::function<bool(uint64_t done, uint64_t total)>;

inline absl::Status Report(const Progress& progress, uint64_t done, uint64_t total) {
  return !progress || progress(done, total) ? absl::OkStatus() : Cancelled();
}

}  // namespace farris
