#include "lib/base/hash.h"

#define XXH_INLINE_ALL  // most inputs are short, and a call into the shared library costs as much
#include <xxhash.h>

namespace farris {

uint64_t HashBytes(const void* data, size_t size, uint64_t seed) {
  return XXH3_64bits_withSeed(data, size, seed);
}

}  // namespace farris
