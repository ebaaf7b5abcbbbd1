#include "bindings/cli/files.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <cerrno>
#include <climits>
#include <cstdlib>
#include <cstring>

#include "bindings/cli/failure.h"
#include "bindings/cli/terminal/console.h"
#include "bindings/cpp/farris.hpp"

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

void ReplaceFile(const std::string& path, std::string_view content) try {
  api::Call(farris_write_file, path.c_str(), reinterpret_cast<const uint8_t*>(content.data()),
            uint64_t{content.size()});
} catch (const api::Error& error) {
  throw Failure(error.what());
}

// Only a trial tells: permissions say nothing of quotas, or of what a file server will allow.
void CheckFolderTakesFiles(const std::string& path) {
  std::string name = FolderOf(FollowLinks(path)) + ".farris-XXXXXX";
  const Descriptor trial(mkostemp(name.data(), O_CLOEXEC));
  if (!trial) FailOn(path, "write", errno);
  unlink(name.c_str());
}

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
  if (!IsStream(path)) return ReplaceFile(path, content);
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
  if (!IsStream(path)) CheckFolderTakesFiles(path);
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
