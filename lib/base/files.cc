#include "lib/base/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <climits>
#include <clocale>
#include <cstdio>
#include <cstring>
#include <new>

#include "absl/cleanup/cleanup.h"
#include "absl/strings/str_cat.h"
#include "lib/base/hash.h"
#include "lib/base/system.h"

namespace farris {
namespace {

constexpr size_t kFileChunk = size_t{4} << 20;
constexpr int kMaxLinks = 40;

class Descriptor {
 public:
  explicit Descriptor(int fd) : fd_(fd) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (fd_ >= 0) close(fd_);
  }
  int fd() const { return fd_; }

 private:
  int fd_;
};

// strerror would translate the cause into the host's language.
absl::Status Failed(const char* doing) {
  const int error = errno;
  const locale_t english = newlocale(LC_ALL_MASK, "C", locale_t{});
  if (!english) throw std::bad_alloc();
  const absl::Cleanup free_locale = [&] { freelocale(english); };
  return IoError(absl::StrCat("cannot ", doing, ": ", strerror_l(error, english)));
}

absl::Status WriteAll(int fd, std::string_view bytes, const Progress& progress) {
  for (size_t done = 0; done < bytes.size();) {
    FARRIS_TRY(Report(progress, done, bytes.size()));
    const ssize_t wrote = write(fd, bytes.data() + done, std::min(kFileChunk, bytes.size() - done));
    if (wrote < 0 && errno != EINTR) return Failed("write it");
    done += std::max<ssize_t>(wrote, 0);
  }
  return absl::OkStatus();
}

// Some file systems have nothing to flush, and say so.
bool Flush(int fd) {
  int result = 0;
  while ((result = fsync(fd)) != 0 && errno == EINTR) continue;
  return result == 0 || errno == EINVAL || errno == ENOTSUP;
}

std::string FolderOf(const std::string& path) {
  const size_t slash = path.rfind('/');
  return slash == std::string::npos ? "./" : path.substr(0, slash + 1);
}

std::string FollowLinks(std::string path) {
  std::array<char, PATH_MAX> target;
  for (int links = 0; links < kMaxLinks; ++links) {
    const ssize_t size = readlink(path.c_str(), target.data(), target.size());
    if (size <= 0) break;
    path = (target[0] == '/' ? "" : FolderOf(path)) + std::string(target.data(), size);
  }
  return path;
}

// The new file, under a hidden name beside the old one until it takes its place.
class Replacement {
 public:
  Replacement(std::string path, const struct stat* old) : path_(std::move(path)), old_(old) {
    const uint64_t now = std::chrono::system_clock::now().time_since_epoch().count();
    const uint64_t unique = HashPair(HashPair(now, getpid()), reinterpret_cast<uintptr_t>(this));
    hidden_ = absl::StrCat(FolderOf(path_), ".farris-", absl::Hex(unique), ".tmp");
  }
  Replacement(const Replacement&) = delete;
  Replacement& operator=(const Replacement&) = delete;
  ~Replacement() {
    if (named_) unlink(hidden_.c_str());
  }

  absl::Status Write(std::string_view bytes, const Progress& progress) {
    const Descriptor unnamed(OpenUnnamedFile(FolderOf(path_), kNewMode));
    if (unnamed.fd() >= 0) {
      FARRIS_TRY(Fill(unnamed.fd(), bytes, progress));
      named_ = NameUnnamedFile(unnamed.fd(), hidden_);
      if (named_) return absl::OkStatus();
    }
    const Descriptor file(open(hidden_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, kNewMode));
    named_ = file.fd() >= 0;
    return named_ ? Fill(file.fd(), bytes, progress) : Failed("write in its folder");
  }

  absl::Status Commit() {
    const Descriptor folder(open(FolderOf(path_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    // A folder that may be written but not read cannot be flushed.
    if (folder.fd() < 0 && errno != EACCES) return Failed("open its folder");
    if (rename(hidden_.c_str(), path_.c_str()) != 0) return Failed("replace the file");
    named_ = false;
    // The file is replaced now, and a failure would say that nothing had changed. If the folder
    // cannot be flushed, the worst that a power cut can do is to bring the old file back, whole.
    if (folder.fd() >= 0) Flush(folder.fd());
    return absl::OkStatus();
  }

 private:
  static constexpr mode_t kNewMode = 0666;

  absl::Status Fill(int fd, std::string_view bytes, const Progress& progress) const {
    if (old_) fchmod(fd, old_->st_mode & 0777);  // not every file system has permissions
    FARRIS_TRY(WriteAll(fd, bytes, progress));
    return Flush(fd) ? absl::OkStatus() : Failed("flush it to disk");
  }

  std::string path_;
  const struct stat* old_;
  std::string hidden_;
  bool named_ = false;
};

}  // namespace

absl::Status ReplaceFile(const std::string& path, std::string_view bytes,
                         const Progress& progress) {
  struct stat old;
  const bool exists = stat(path.c_str(), &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) {
    const Descriptor device(open(path.c_str(), O_WRONLY | O_CLOEXEC));
    return device.fd() < 0 ? Failed("write to it") : WriteAll(device.fd(), bytes, progress);
  }
  Replacement replacement(FollowLinks(path), exists ? &old : nullptr);
  FARRIS_TRY(replacement.Write(bytes, progress));
  return replacement.Commit();
}

absl::StatusOr<std::string> ReadFileStarting(const std::string& path, std::string_view start,
                                             const Progress& progress) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat facts;
  if (file.fd() < 0 || fstat(file.fd(), &facts) != 0) return Failed("open it");
  std::string bytes;
  std::array<char, 1 << 14> chunk;
  while (bytes.size() < start.size() || bytes.starts_with(start)) {
    const ssize_t got = read(file.fd(), chunk.data(), chunk.size());
    if (got == 0) break;
    if (got < 0 && errno != EINTR) return Failed("read it");
    if (got < 0 || bytes.size() % kFileChunk < chunk.size()) {
      FARRIS_TRY(Report(progress, bytes.size(), facts.st_size));
    }
    if (bytes.starts_with(start)) bytes.reserve(facts.st_size);
    bytes.append(chunk.data(), std::max<ssize_t>(got, 0));
  }
  return bytes;
}

}  // namespace farris
