// A file's or a pipe's bytes, unpacked if they are in gzip or zstd.
#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "lib/base/status.h"
#include "lib/io/source/unpacker.h"

namespace farris {

using Clock = std::chrono::steady_clock;

// "cannot open it: no such file or folder", in words that do not depend on the locale.
absl::Status SystemFault(std::string_view action, int error);

class ByteSource {
 public:
  ByteSource() = default;
  ByteSource(const ByteSource&) = delete;
  ByteSource& operator=(const ByteSource&) = delete;
  ~ByteSource();

  // Never blocks. "-" is standard input. Faults have no place yet.
  absl::Status Open(const std::string& path);
  // Bytes in memory, which must outlive this, given out at most `step` at a time.
  void Open(std::string_view bytes, bool as_pipe, size_t step = SIZE_MAX);

  // The number of bytes put in `to`, which has room for 16 or more. Zero means the end only if
  // ended() says so; else nothing came by `deadline`, or more input is needed first.
  absl::StatusOr<size_t> Read(char* to, size_t room, Clock::time_point deadline);

  bool ended() const { return ended_; }
  bool is_pipe() const { return is_pipe_; }
  bool has_trailing_bytes() const { return unpacker_ && unpacker_->has_trailing_bytes(); }
  bool starved() const { return starved_; }  // the last Read met a silent pipe

 private:
  absl::StatusOr<size_t> ReadRaw(char* to, size_t room, Clock::time_point deadline);
  absl::StatusOr<size_t> ReadFirst(char* to, size_t room, Clock::time_point deadline);
  absl::StatusOr<size_t> ReadPacked(char* to, size_t room, Clock::time_point deadline);

  int descriptor_ = -1;
  bool owned_ = false;
  bool is_pipe_ = false;
  bool may_block_ = false;
  std::optional<int64_t> bytes_left_;  // by the file's size, which saves a read at its end
  std::string_view memory_;
  size_t step_ = 0;

  bool raw_ended_ = false;
  bool ended_ = false;
  bool starved_ = false;
  bool recognised_ = false;
  std::unique_ptr<Unpacker> unpacker_;
  std::string held_;  // too few bytes to recognise, or packed bytes
  std::string_view packed_;
};

}  // namespace farris
