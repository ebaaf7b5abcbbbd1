#include "lib/base/table.h"

#include "lib/base/system.h"

namespace farris {

void AskForHugePages(void* start, size_t bytes) {
  constexpr size_t kHugePage = size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, start, bytes)) {
    AdviseHugePages(start, bytes / kHugePage * kHugePage);
  }
}

}  // namespace farris
