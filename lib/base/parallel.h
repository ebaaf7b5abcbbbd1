// One pass over many items, shared among threads so that the result does not depend on them.
#pragma once

#include <cstddef>
#include <cstdint>

#include "absl/functional/function_ref.h"
#include "lib/base/progress.h"

namespace farris {

// Calls visit(part, item) for every item. All the items of a block go to one part, in order. Parts
// run at once, and progress is reported on the calling thread, which takes part 0.
absl::Status VisitInParts(size_t items, int parts,
                          absl::FunctionRef<uint64_t(size_t item)> block_of,
                          absl::FunctionRef<void(int part, size_t item)> visit,
                          const Progress& progress);

}  // namespace farris
