// How the tree differs from one update to the next.
#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "bindings/cpp/farris.hpp"

namespace farris::cli {

class Changes {
 public:
  void Update(const api::Estimate& estimate, int64_t loci);

  // The latest change in words, or empty if there has been none.
  const std::string& latest() const { return latest_; }
  // By node of the last tree: whether it appeared within the last few seconds.
  std::vector<bool> Recent() const;

 private:
  // A clade is known by the sum of the hashes of its names.
  std::vector<uint64_t> clades_;
  std::unordered_set<uint64_t> taxa_, splits_;
  uint64_t root_split_ = 0;
  std::unordered_map<uint64_t, double> appeared_;
  std::string latest_;
};

}  // namespace farris::cli
