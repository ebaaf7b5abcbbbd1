#include "bindings/cli/heap.h"

#include <malloc.h>
#include <sys/mman.h>

#include <cstdlib>
#include <memory>

namespace farris::cli {

void PrepareHeap() {
#ifdef __GLIBC__
  constexpr int kHugePage = 2 << 20;
  constexpr int kLargestInHeap = 32 << 20;  // as far as glibc would raise it unasked
  mallopt(M_MMAP_THRESHOLD, kLargestInHeap);
  mallopt(M_TRIM_THRESHOLD, 2 * kLargestInHeap);
  size_t bytes = kLargestInHeap - kHugePage;
  void* const block = std::malloc(bytes);
  if (void* start = block; block && std::align(kHugePage, kHugePage, start, bytes)) {
    madvise(start, bytes, MADV_HUGEPAGE);
  }
  std::free(block);  // the advice stays with the addresses
  // Past that start, map large blocks apart, or a growing table's old ones would stay resident.
  mallopt(M_MMAP_THRESHOLD, 256 << 10);
#endif
}

}  // namespace farris::cli
