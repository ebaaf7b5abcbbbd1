#include "lib/engine/processors.h"

#include <sched.h>

#include <algorithm>
#include <charconv>
#include <string>
#include <thread>

#include "lib/base/files.h"

namespace farris {
namespace {

std::string ControlGroupFile(const std::string& name) {
  return ReadFileStarting("/sys/fs/cgroup/" + name, "", {}).value_or("");
}

// Microseconds of processor time in each period, and the period; "max" or -1 for no limit.
int64_t QuotaOfProcessors() {
  std::string text = ControlGroupFile("cpu.max");
  if (text.empty()) {
    text = ControlGroupFile("cpu/cpu.cfs_quota_us") + ControlGroupFile("cpu/cpu.cfs_period_us");
  }
  int64_t quota = 0, period = 0;
  const char* end = text.data() + text.size();
  const char* gap = std::from_chars(text.data(), end, quota).ptr;
  if (gap < end) std::from_chars(gap + 1, end, period);
  return quota > 0 && period > 0 ? (quota + period - 1) / period : INT64_MAX;
}

}  // namespace

int ThreadsToUse(int wanted) {
  if (wanted > 0) return wanted;
  cpu_set_t mask;
  const bool known = sched_getaffinity(0, sizeof mask, &mask) == 0;
  const int64_t processors = known ? CPU_COUNT(&mask) : std::thread::hardware_concurrency();
  return std::clamp<int64_t>(processors, 1, QuotaOfProcessors());
}

}  // namespace farris
