#include "lib/engine/processors.h"

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdint>

#include "lib/base/system.h"

namespace farris {
namespace {

// glibc's malloc reserves this many addresses for each thread, though few of them are ever used.
constexpr uint64_t kHeapOfAThread = uint64_t{64} << 20;
// Threads get at most one part in this many of the room that is left. The rest is for the data.
constexpr uint64_t kShareOfRoom = 4;

// It follows `ulimit -s`, which some clusters set very high.
uint64_t StackOfAThread() {
  size_t bytes = 0;
  pthread_attr_t defaults;
  if (pthread_attr_init(&defaults) != 0) return 0;
  pthread_attr_getstacksize(&defaults, &bytes);
  pthread_attr_destroy(&defaults);
  return bytes;
}

int64_t ThreadsThatFit() {
  rlimit addresses{}, data{};
  if (getrlimit(RLIMIT_AS, &addresses) != 0 || getrlimit(RLIMIT_DATA, &data) != 0) return INT64_MAX;
  const uint64_t limit = std::min(addresses.rlim_cur, data.rlim_cur);
  if (limit == RLIM_INFINITY) return INT64_MAX;
  const uint64_t room = limit - std::min(limit, AddressSpaceInUse());
  return 1 + room / kShareOfRoom / (StackOfAThread() + kHeapOfAThread);
}

}  // namespace

int ThreadsToUse(int wanted) {
  return std::min(wanted > 0 ? wanted : ProcessorsAllowed(), ThreadsThatFit());
}

}  // namespace farris
