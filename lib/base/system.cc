#include "lib/base/system.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <thread>

#include "absl/strings/str_cat.h"
#include "lib/base/control_groups.h"
#include "lib/base/files.h"

namespace farris {

#ifdef __linux__
namespace {

// Read once, as the library loads: a later read could race with a host that sets a variable.
const bool kUsesLinux = std::getenv("FARRIS_POSIX_ONLY") == nullptr;

}  // namespace
#endif

int OpenUnnamedFile([[maybe_unused]] const std::string& folder, [[maybe_unused]] int mode) {
#ifdef __linux__
  // O_TMPFILE, which the headers of glibc 2.17 lack. This is its value on x86 and ARM.
#ifndef O_TMPFILE
  constexpr int O_TMPFILE = 020000000 | O_DIRECTORY;
#endif
  if (kUsesLinux) return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
#endif
  return -1;
}

bool NameUnnamedFile(int descriptor, const std::string& path) {
  const std::string self = absl::StrCat("/proc/self/fd/", descriptor);
  return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

void AdviseHugePages([[maybe_unused]] void* start, [[maybe_unused]] size_t bytes) {
#ifdef __linux__
  if (kUsesLinux) madvise(start, bytes, MADV_HUGEPAGE);
#endif
}

int64_t ProcessorsAllowed() {
  int64_t processors = std::thread::hardware_concurrency();
#ifdef __linux__
  if (kUsesLinux) {
    cpu_set_t mask;
    if (sched_getaffinity(0, sizeof mask, &mask) == 0) processors = CPU_COUNT(&mask);
    processors = std::min(processors, ProcessorQuota("").value_or(processors));
  }
#endif
  return std::max<int64_t>(processors, 1);
}

uint64_t AddressSpaceInUse() {
  uint64_t pages = 0;
#ifdef __linux__
  if (kUsesLinux) {
    const std::string sizes = ReadFileStarting("/proc/self/statm", "", {}).value_or("");
    std::from_chars(sizes.data(), sizes.data() + sizes.size(), pages);
  }
#endif
  return pages * sysconf(_SC_PAGESIZE);
}

size_t FindLastByte(std::string_view text, char byte) {
#ifdef __linux__
  if (kUsesLinux && !text.empty()) {
    const void* found = memrchr(text.data(), byte, text.size());
    return found ? static_cast<const char*>(found) - text.data() : std::string_view::npos;
  }
#endif
  return text.rfind(byte);
}

}  // namespace farris
