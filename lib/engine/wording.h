#pragma once

#include <cstdint>
#include <string>

namespace farris {

inline std::string CountOfLoci(uint64_t count) {
  return std::to_string(count) + (count == 1 ? " locus" : " loci");
}

}  // namespace farris
