// The counts of loci at which a run stops reading to look at the tree. They are fixed, so that no
// output depends on threads or on time.
#pragma once

#include <algorithm>
#include <cstdint>

namespace farris::cli {

// Each gives the first such count above `loci`.
inline int64_t NextMultiple(int64_t loci, uint64_t step) {
  const auto every = static_cast<int64_t>(std::min<uint64_t>(step, INT64_MAX / 2));
  return (loci / every + 1) * every;
}

inline int64_t NextHistoryLook(int64_t loci) {
  int64_t look = 8;
  while (look <= loci) look *= 2;
  return look;
}

}  // namespace farris::cli
