// Decompresses gzip (bgzip too) and zstd, a piece at a time.
#pragma once

#include <memory>
#include <string_view>

#include "lib/base/status.h"

namespace farris {

class Unpacker {
 public:
  Unpacker() = default;
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;
  virtual ~Unpacker() = default;

  // Takes bytes off `packed` until it is empty or `room` is used. Returns the bytes put in `to`.
  virtual absl::StatusOr<size_t> Unpack(std::string_view& packed, char* to, size_t room) = 0;
  // Whether the archive may end here.
  virtual bool at_boundary() const = 0;
  // Whether bytes that are not packed followed the archive, and were passed over.
  virtual bool has_trailing_bytes() const { return false; }
  virtual absl::Status CutOff() const = 0;
};

constexpr size_t kMagicBytes = 4;

// Null if `start` does not begin an archive.
std::unique_ptr<Unpacker> UnpackerFor(std::string_view start);

}  // namespace farris
