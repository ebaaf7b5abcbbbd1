// Values for unordered pairs, kept as the lower triangle of a matrix, row by row.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "lib/base/table.h"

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
  explicit PairMatrix(int size) : size_(size) {
    ReserveInHugePages(values_, PairCount(size));
    values_.resize(PairCount(size));
  }
  PairMatrix(const PairMatrix& other) : size_(other.size_) {
    ReserveInHugePages(values_, PairCount(size_));
    values_ = other.values_;
  }
  PairMatrix(PairMatrix&&) noexcept = default;
  PairMatrix& operator=(PairMatrix other) noexcept {
    size_ = other.size_;
    values_.swap(other.values_);
    return *this;
  }

  int size() const { return size_; }
  double operator()(int a, int b) const { return a == b ? 0 : values_[PairIndex(a, b)]; }
  std::vector<double>& values() { return values_; }  // by PairIndex
  const std::vector<double>& values() const { return values_; }

 private:
  int size_ = 0;
  std::vector<double> values_;  // in huge pages, since trees walk a large matrix by columns too
};

}  // namespace farris
