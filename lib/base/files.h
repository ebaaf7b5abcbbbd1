// Reading a whole file, and replacing one safely.
#pragma once

#include <string>
#include <string_view>

#include "lib/base/progress.h"
#include "lib/base/status.h"

namespace farris {

// Atomic and durable: whatever stops it, `path` holds the old file or the new one, whole. If
// it fails, `path` holds the old one. It follows symbolic links and keeps the old file's
// permissions. A device or a pipe is simply written to.
absl::Status ReplaceFile(const std::string& path, std::string_view bytes, const Progress& progress);

// Stops early, with what it has, if the file does not start with `start`.
absl::StatusOr<std::string> ReadFileStarting(const std::string& path, std::string_view start,
                                             const Progress& progress);

}  // namespace farris
