#include "lib/base/table.h"

#include "lib/base/system.h"

namespace farris {
namespace {

constexpr size_t kHugePage = size_t{2} << 20;

}  // namespace

void AskForHugePages(void* start, size_t bytes) {
  if (std::align(kHugePage, kHugePage, start, bytes)) {
    AdviseHugePages(start, bytes / kHugePage * kHugePage);
  }
}

// Pages that are never touched cost nothing, so it takes room to spare, and seldom moves.
void* Arena::Room(size_t bytes) {
  constexpr size_t kWidestVector = 64;
  if (bytes <= size_) return start_;
  *this = {};
  const size_t unit = 4 * bytes < kHugePage ? kWidestVector : kHugePage;
  const size_t size = (4 * bytes + unit - 1) / unit * unit;
  size_t space = size + unit;
  block_ = std::make_unique_for_overwrite<std::byte[]>(space);
  start_ = block_.get();
  std::align(unit, size, start_, space);
  AskForHugePages(start_, size_ = size);
  return start_;
}

}  // namespace farris
