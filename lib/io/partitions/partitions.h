// Named sets of a concatenated alignment's sites, and the loci that they stand for.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/status.h"

namespace farris {

struct SiteRange {
  static constexpr int64_t kLastSite = -1;  // NEXUS's "."

  int64_t first = 1;  // from 1
  int64_t last = 1;   // inclusive
  int64_t step = 1;

  bool operator==(const SiteRange&) const = default;
};

struct Charset {
  std::string name;
  std::vector<SiteRange> ranges;
  uint64_t line = 0;
  std::string alignment = {};  // the file that it is in, which IQ-TREE lets a charset name
};

struct Partitions {
  std::string file;  // for messages
  std::vector<Charset> charsets;
};

// RAxML, RAxML-NG, NEXUS sets (IQ-TREE's too), bare charset lines, or a table of name, first and
// last.
absl::StatusOr<Partitions> ParsePartitions(std::string_view text, const std::string& file);
absl::StatusOr<Partitions> ReadPartitions(const std::string& path);

}  // namespace farris
