#include "lib/io/source/byte_source.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "lib/base/text.h"

namespace farris {
namespace {

std::string Cause(int error) {
  switch (error) {
    case ENOENT:
      return "no such file or folder";
    case EACCES:
    case EPERM:
      return "permission denied";
    case EISDIR:
      return "it is a folder";
    case ENOTDIR:
      return "part of the path is not a folder";
    case ELOOP:
      return "its symbolic links form a loop";
    case ENAMETOOLONG:
      return "the path is too long";
    case EMFILE:
    case ENFILE:
      return "too many files are open";
    case EBADF:
      return "it is closed";
    case EIO:
      return "the device reports an error";
    default:
      return "system error " + std::to_string(error);
  }
}

bool Readable(int descriptor, Clock::time_point deadline) {
  const auto wait = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now()).count();
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, static_cast<int>(std::clamp<int64_t>(wait, 0, 1000))) > 0;
}

}  // namespace

absl::Status SystemFault(std::string_view action, int error) {
  return IoError(Join("cannot ", action, ": ", Cause(error)));
}

ByteSource::~ByteSource() {
  if (owned_) close(descriptor_);
}

absl::Status ByteSource::Open(const std::string& path) {
  const bool standard = path == "-";
  // Without O_NONBLOCK, opening a named pipe would wait for its writer.
  descriptor_ =
      standard ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
  if (descriptor_ < 0) return SystemFault("open the file", errno);
  owned_ = !standard;
  struct stat about {};
  if (fstat(descriptor_, &about) != 0) return SystemFault("read it", errno);
  may_block_ = !S_ISREG(about.st_mode);
  is_pipe_ = may_block_ || standard || path == "/dev/stdin";
  if (!is_pipe_ && about.st_size > 0) bytes_left_ = about.st_size;
  return absl::OkStatus();
}

void ByteSource::Open(std::string_view bytes, bool as_pipe, size_t step) {
  memory_ = bytes;
  is_pipe_ = as_pipe;
  step_ = step;
}

absl::StatusOr<size_t> ByteSource::ReadRaw(char* to, size_t room, Clock::time_point deadline) {
  if (descriptor_ < 0) {
    const size_t size = memory_.copy(to, std::min(room, step_));
    memory_.remove_prefix(size);
    raw_ended_ = memory_.empty();
    return size;
  }
  starved_ = may_block_ && !Readable(descriptor_, deadline);
  if (starved_) return 0;
  const ssize_t size = read(descriptor_, to, room);
  if (size < 0) {
    starved_ = errno == EAGAIN || errno == EINTR;
    if (starved_) return 0;
    return SystemFault("read it", errno);
  }
  if (bytes_left_) *bytes_left_ -= size;
  raw_ended_ = size == 0 || (bytes_left_ == 0 && static_cast<size_t>(size) < room);
  return size;
}

absl::StatusOr<size_t> ByteSource::ReadFirst(char* to, size_t room, Clock::time_point deadline) {
  const size_t before = held_.copy(to, room);
  FARRIS_ASSIGN(const size_t size, ReadRaw(to + before, room - before, deadline));
  const std::string_view start(to, before + size);
  if (start.size() < kMagicBytes && !raw_ended_) {
    held_ = start;
    return 0;
  }
  recognised_ = true;
  unpacker_ = UnpackerFor(start);
  if (!unpacker_) {
    ended_ = raw_ended_;
    return start.size();
  }
  packed_ = held_ = start;
  return ReadPacked(to, room, deadline);
}

absl::StatusOr<size_t> ByteSource::ReadPacked(char* to, size_t room, Clock::time_point deadline) {
  // Output comes first: the unpacker may hold some though it has taken all its input.
  FARRIS_ASSIGN(const size_t size, unpacker_->Unpack(packed_, to, room));
  if (!packed_.empty() || size == room) return size;
  if (raw_ended_) {
    if (size > 0 && !unpacker_->at_boundary()) return size;
    if (!unpacker_->at_boundary()) return unpacker_->CutOff();
    ended_ = true;
  } else if (size == 0) {
    held_.resize(size_t{1} << 16);
    FARRIS_ASSIGN(const size_t more, ReadRaw(held_.data(), held_.size(), deadline));
    packed_ = std::string_view(held_).substr(0, more);
  }
  return size;
}

absl::StatusOr<size_t> ByteSource::Read(char* to, size_t room, Clock::time_point deadline) {
  starved_ = false;
  if (!recognised_) return ReadFirst(to, room, deadline);
  if (unpacker_) return ReadPacked(to, room, deadline);
  absl::StatusOr<size_t> size = ReadRaw(to, room, deadline);
  ended_ = raw_ended_;
  return size;
}

}  // namespace farris
