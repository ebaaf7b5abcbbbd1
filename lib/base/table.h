// A vector for the large tables that every locus walks. Huge pages spare it most page faults, and
// most misses in the processor's cache of addresses.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace farris {

// Only advice: the system may not take it.
void AskForHugePages(void* start, size_t bytes);

template <typename T>
struct TableAllocator {
  using value_type = T;

  TableAllocator() = default;
  template <typename Other>
  explicit TableAllocator(const TableAllocator<Other>& /*other*/) {}
  bool operator==(const TableAllocator&) const = default;

  T* allocate(size_t count) {
    T* values = std::allocator<T>().allocate(count);
    AskForHugePages(values, count * sizeof(T));
    return values;
  }
  void deallocate(T* values, size_t count) { std::allocator<T>().deallocate(values, count); }
};

template <typename T>
using Table = std::vector<T, TableAllocator<T>>;

}  // namespace farris
