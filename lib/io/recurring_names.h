// Notices when the names of the rows are not taxa at all, as with accession numbers. Each locus
// then brings new "taxa", and the state, which grows with their square, would soon fill the memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <unordered_map>

#include "lib/base/status.h"
#include "lib/locus/locus.h"

namespace farris {

class RecurringNames {
 public:
  // For each locus in turn. Fails once there are many names and hardly any is in a second locus.
  absl::Status Add(const Locus& locus);
  // Whether the names have been seen to recur, so that Add has nothing more to do.
  bool settled() const { return settled_; }

 private:
  // Not one of Abseil's tables, which cannot be used again after running out of memory.
  std::unordered_map<std::string, uint64_t> loci_of_name_;
  size_t recurring_ = 0;
  size_t loci_ = 0;
  bool settled_ = false;
};

}  // namespace farris
