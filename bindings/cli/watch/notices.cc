#include "bindings/cli/watch/notices.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/inotify.h>
#include <sys/vfs.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdint>

namespace farris::cli {

bool IsOnNetwork(const std::string& path) {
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
  return statfs(path.c_str(), &system) == 0 &&
         std::ranges::count(kShared, static_cast<uint32_t>(system.f_type)) > 0;
}

// A read lease is refused while the file has a writer. Closing the file gives the lease up.
Writers WritersOf(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  if (!file) return Writers::kUnknown;
  if (fcntl(file.get(), F_SETLEASE, F_RDLCK) == 0) return Writers::kNone;
  // A link may lead to NFS, which refuses leases for reasons of its own.
  return errno == EAGAIN && !IsOnNetwork(path) ? Writers::kSome : Writers::kUnknown;
}

Notices::Notices() : queue_(inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {
  std::signal(SIGIO, SIG_IGN);  // sent if a writer comes during a lease
}

int Notices::Follow(const std::string& folder) {
  if (!queue_) return EMFILE;
  if (watch_ >= 0) inotify_rm_watch(queue_.get(), watch_);
  watch_ = inotify_add_watch(queue_.get(), folder.c_str(),
                             IN_CREATE | IN_MODIFY | IN_CLOSE_WRITE | IN_ATTRIB | IN_MOVE |
                                 IN_DELETE | IN_EXCL_UNLINK | IN_ONLYDIR);
  return watch_ < 0 ? errno : 0;
}

void Notices::Wait(double seconds) const {
  pollfd readable = {queue_.get(), POLLIN, 0};
  poll(&readable, 1, static_cast<int>(seconds * 1000));
}

std::vector<Notice> Notices::Take() {
  constexpr size_t kMostAtOnce = 1 << 15;
  std::vector<Notice> notices;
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
  return notices;
}

}  // namespace farris::cli
