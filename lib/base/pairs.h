// Values for unordered pairs, kept as the lower triangle of a matrix, row by row.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace farris {

// The number of pairs among `items`, which is also where the row of that number starts.
constexpr size_t PairCount(size_t items) { return items * (items - 1) / 2; }

constexpr size_t PairIndex(size_t a, size_t b) {
  return PairCount(std::max(a, b)) + std::min(a, b);
}

// A symmetric matrix with a zero diagonal.
class PairMatrix {
 public:
  PairMatrix() = default;
  explicit PairMatrix(int size) : size_(size), values_(PairCount(size)) {}

  int size() const { return size_; }
  double operator()(int a, int b) const { return a == b ? 0 : values_[PairIndex(a, b)]; }
  std::vector<double>& values() { return values_; }  // by PairIndex
  const std::vector<double>& values() const { return values_; }

 private:
  int size_ = 0;
  std::vector<double> values_;
};

}  // namespace farris
