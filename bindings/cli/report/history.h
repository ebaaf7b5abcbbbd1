// How the support of each branch changed as loci were read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "bindings/cpp/farris.hpp"

namespace farris::report {

class SupportHistory {
 public:
  static constexpr size_t kMaxPoints = 40;
  static constexpr double kNotInTree = -1;

  // Cheap, so call it with every estimate. Old points are thinned, evenly in the log of the loci.
  void Add(const api::Estimate& estimate);
  void Add(int64_t loci, const api::Nodes& tree);
  // For when the loci are read again from the start.
  void Clear() { points_.clear(); }

  struct Point {
    int64_t loci = 0;
    // By node of the tree asked about. kNotInTree if the tree of that time lacked the branch, and
    // NaN if too few of its taxa had been met to tell.
    std::vector<double> support;
  };
  std::vector<Point> Of(const api::Nodes& tree) const;

 private:
  // A branch is known by the taxa on its sides, since nodes are renumbered in every estimate.
  struct Snapshot {
    int64_t loci = 0;
    std::vector<uint64_t> taxa;  // hashes of the names, sorted
    std::unordered_map<uint64_t, double> support_by_split;
  };
  void Thin();

  std::vector<Snapshot> points_;
};

}  // namespace farris::report
