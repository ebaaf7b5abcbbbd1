#pragma once

namespace farris::cli {

// Starts the heap in huge pages: faults on small ones take a seventh of a short run. Only a
// program may do this, as the library does not own its host's heap.
void PrepareHeap();

}  // namespace farris::cli
