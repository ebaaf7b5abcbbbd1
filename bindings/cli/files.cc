#include "bindings/cli/files.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>

#include "bindings/cli/console.h"
#include "bindings/cli/failure.h"

namespace farris::cli {
namespace {

constexpr int kMostLinks = 40;
constexpr size_t kMostBytesRead = size_t{64} << 20;

// With its last slash, or empty.
std::string FolderOf(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

// Unlike realpath(), this follows a link to a file that is not there yet.
std::string FollowLinks(std::string path) {
  char target[PATH_MAX];
  for (int depth = 0; depth < kMostLinks; ++depth) {
    const ssize_t length = readlink(path.c_str(), target, sizeof target);
    if (length <= 0) break;
    path = (target[0] == '/' ? "" : FolderOf(path)) + std::string(target, length);
  }
  return path;
}

bool IsOpenAs(const std::string& path, int descriptor) {
  struct stat named = {}, opened = {};
  return stat(path.c_str(), &named) == 0 && fstat(descriptor, &opened) == 0 &&
         named.st_dev == opened.st_dev && named.st_ino == opened.st_ino;
}

// Returns 0 or an errno. Network file systems report a full disk only on closing.
int WriteAndClose(int descriptor, std::string_view content) {
  const int fault = WriteAll(descriptor, content);
  return close(descriptor) != 0 && fault == 0 ? errno : fault;
}

// A hidden file beside the target, which is gone again unless it takes the target's place.
class Draft {
 public:
  explicit Draft(const std::string& path) : path_(path), target_(FollowLinks(path)) {
    for (int attempt = 0; descriptor_ < 0; ++attempt) {
      name_ = FolderOf(target_) + ".farris-" + std::to_string(getpid()) + "-" +
              std::to_string(attempt) + ".tmp";
      descriptor_ = open(name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
      if (descriptor_ < 0 && errno != EEXIST) FailOn(path_, "write", errno);
    }
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!placed_) unlink(name_.c_str());
  }

  void Place(std::string_view content) {
    struct stat old = {};
    if (stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777);
    const int fault = WriteAndClose(descriptor_, content);
    descriptor_ = -1;
    if (fault) FailOn(path_, "write", fault);
    if (rename(name_.c_str(), target_.c_str()) != 0) FailOn(path_, "write", errno);
    placed_ = true;
  }

 private:
  std::string path_, target_, name_;
  int descriptor_ = -1;
  bool placed_ = false;
};

}  // namespace

void FailOn(const std::string& path, const char* action, int fault) {
  throw Failure(path + ": cannot " + action + ": " + std::strerror(fault));
}

std::string ReadFile(const std::string& path) {
  const Descriptor file(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) FailOn(path, "read", errno);
  std::string content;
  char block[1 << 14];
  while (const ssize_t length = read(file.get(), block, sizeof block)) {
    if (length < 0) FailOn(path, "read", errno);
    if (content.append(block, length).size() > kMostBytesRead) FailOn(path, "read", EFBIG);
  }
  return content;
}

void WriteFile(const std::string& path, std::string_view content) {
  if (IsStandardOutput(path)) return Print(content);
  if (!IsStream(path)) return Draft(path).Place(content);
  ClearProgress();
  const int stream = IsOpenAs(path, STDERR_FILENO)
                         ? dup(STDERR_FILENO)
                         : open(path.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
  const int fault = stream < 0 ? errno : WriteAndClose(stream, content);
  if (fault) FailOn(path, "write", fault);
}

void WriteNewFile(const std::string& path, std::string_view content) {
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) FailOn(path, "write", errno);
  if (const int fault = WriteAndClose(file, content)) {
    unlink(path.c_str());
    FailOn(path, "write", fault);
  }
}

void CheckWritable(const std::string& path) {
  if (IsStandardOutput(path)) return;
  struct stat status = {};
  if (stat(path.c_str(), &status) == 0) {
    if (S_ISDIR(status.st_mode)) FailOn(path, "write", EISDIR);
    if (access(path.c_str(), W_OK) != 0) FailOn(path, "write", errno);
  } else if (errno != ENOENT) {
    FailOn(path, "write", errno);
  }
  if (!IsStream(path)) const Draft trial(path);
}

bool Exists(const std::string& path) { return access(path.c_str(), F_OK) == 0 || errno != ENOENT; }

bool IsStandardOutput(const std::string& path) {
  return path == "-" || (path != "/dev/null" && IsOpenAs(path, STDOUT_FILENO));
}

bool IsStream(const std::string& path) {
  if (IsStandardOutput(path) || IsOpenAs(path, STDERR_FILENO)) return true;
  struct stat status = {};
  return stat(path.c_str(), &status) == 0 &&
         (!S_ISREG(status.st_mode) || path.starts_with("/dev/fd/") || path.starts_with("/proc/"));
}

std::string RealPath(const std::string& path) {
  char real[PATH_MAX];
  if (realpath(path.c_str(), real)) return real;
  std::string target = FollowLinks(path);
  const std::string folder = FolderOf(target);
  if (!realpath((folder + ".").c_str(), real)) return target;
  return real + ("/" + target.substr(folder.size()));
}

}  // namespace farris::cli
