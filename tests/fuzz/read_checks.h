// What must hold whatever bytes a reader is given.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string>
#include <string_view>

#include "lib/io/read_options.h"

namespace farris {

inline void Require(bool holds) {
  if (!holds) std::abort();
}

inline std::string_view AsText(const uint8_t* data, size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// Reads `bytes`, `step` at a time. Aborts on a fault without its file or on a malformed locus.
void ReadAndCheck(std::string_view bytes, const ReadOptions& options, bool as_pipe, size_t step,
                  bool reads_trees = false);

// Reads `start` and `text`, as a file and as a pipe, under options that depend on the length.
void FuzzFormat(std::string_view start, std::string_view text, bool reads_trees = false);

}  // namespace farris
