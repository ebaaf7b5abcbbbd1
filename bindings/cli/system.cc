#include "bindings/cli/system.h"

#include <fcntl.h>
#include <poll.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <memory>

#ifdef __linux__
#include <malloc.h>
#include <sys/inotify.h>
#include <sys/mman.h>
#include <sys/vfs.h>
#endif

namespace farris::cli {
namespace {

bool UsesLinux() {
#ifdef __linux__
  return std::getenv("FARRIS_POSIX_ONLY") == nullptr;
#else
  return false;
#endif
}

int OpenQueueOfNotices() {
#ifdef __linux__
  if (UsesLinux()) {
    std::signal(SIGIO, SIG_IGN);  // sent if a writer comes during a lease
    return inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
  }
#endif
  return -1;
}

}  // namespace

void PrepareHeap() {
#if defined(__linux__) && defined(__GLIBC__)
  if (!UsesLinux()) return;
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

bool IsOnNetwork([[maybe_unused]] const std::string& path) {
#ifdef __linux__
  constexpr uint32_t kShared[] = {
      0x00006969,  // NFS
      0x0000517b,  // SMB
      0xfe534d42,  // SMB2
      0xff534d42,  // CIFS
      0x0bd00bd0,  // Lustre
      0x47504653,  // GPFS
      0x19830326,  // BeeGFS
      0x00c36400,  // Ceph
      0xaad7aaea,  // PanFS
      0x5346414f,  // OpenAFS
      0x6b414653,  // kAFS
      0x01161970,  // GFS2
      0x7461636f,  // OCFS2
      0x65735546,  // FUSE: sshfs, object stores, virtiofs
      0x01021997,  // 9P: Windows drives under WSL
      0x786f4256,  // VirtualBox shared folders
  };
  struct statfs system = {};
  if (UsesLinux() && statfs(path.c_str(), &system) == 0) {
    return std::ranges::count(kShared, static_cast<uint32_t>(system.f_type)) > 0;
  }
#endif
  return false;
}

// A read lease is refused while the file has a writer. Closing the file gives the lease up.
Writers WritersOf([[maybe_unused]] const std::string& path) {
#ifdef __linux__
  if (!UsesLinux()) return Writers::kUnknown;
  const Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!file) return Writers::kUnknown;
  if (fcntl(file.get(), F_SETLEASE, F_RDLCK) == 0) return Writers::kNone;
  // A link may lead to NFS, which refuses leases for reasons of its own.
  if (errno == EAGAIN && !IsOnNetwork(path)) return Writers::kSome;
#endif
  return Writers::kUnknown;
}

Notices::Notices() : queue_(OpenQueueOfNotices()) {}

int Notices::Follow([[maybe_unused]] const std::string& folder) {
  if (!queue_) return UsesLinux() ? EMFILE : ENOSYS;
#ifdef __linux__
  if (watch_ >= 0) inotify_rm_watch(queue_.get(), watch_);
  watch_ = inotify_add_watch(queue_.get(), folder.c_str(),
                             IN_CREATE | IN_MODIFY | IN_CLOSE_WRITE | IN_ATTRIB | IN_MOVE |
                                 IN_DELETE | IN_EXCL_UNLINK | IN_ONLYDIR);
#endif
  return watch_ < 0 ? errno : 0;
}

void Notices::Wait(double seconds) const {
  pollfd readable = {queue_.get(), POLLIN, 0};
  poll(&readable, 1, static_cast<int>(seconds * 1000));
}

std::vector<Notice> Notices::Take() {
  std::vector<Notice> notices;
#ifdef __linux__
  constexpr size_t kMostAtOnce = 1 << 15;
  alignas(inotify_event) char block[1 << 16];
  while (notices.size() < kMostAtOnce) {
    const ssize_t length = read(queue_.get(), block, sizeof block);
    if (length <= 0) break;
    for (const char* at = block; at < block + length;) {
      const auto& event = *reinterpret_cast<const inotify_event*>(at);
      at += sizeof event + event.len;
      const Notice::Kind kind = event.mask & IN_Q_OVERFLOW                    ? Notice::kOverflow
                                : event.mask & (IN_CLOSE_WRITE | IN_MOVED_TO) ? Notice::kClosed
                                : event.mask & IN_MODIFY                      ? Notice::kWritten
                                                                              : Notice::kOther;
      if (event.len > 0) notices.push_back({kind, event.name});
      if (kind == Notice::kOverflow || (event.mask & IN_IGNORED && event.wd == watch_)) {
        notices.push_back({Notice::kOverflow, ""});
      }
    }
  }
#endif
  return notices;
}

}  // namespace farris::cli
