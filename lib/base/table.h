// A vector for the large tables that every locus walks. Huge pages spare it most page faults, and
// most misses in the processor's cache of addresses.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

namespace farris {

// Only advice: the system may not take it.
void AskForHugePages(void* start, size_t bytes);

// Empties `values` if it has less room than that. The advice must come before a page is touched.
template <typename T>
void ReserveInHugePages(std::vector<T>& values, size_t count) {
  if (count <= values.capacity()) return;
  values = std::vector<T>();
  values.reserve(count);
  AskForHugePages(values.data(), count * sizeof(T));
}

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

// Scratch memory whose size differs from one use to the next. All of a large one is in huge pages.
class Arena {
 public:
  // Aligned for any vector, and not cleared. What an earlier call gave may be gone.
  void* Room(size_t bytes);

 private:
  std::unique_ptr<std::byte[]> block_;
  void* start_ = nullptr;
  size_t size_ = 0;
};

}  // namespace farris
