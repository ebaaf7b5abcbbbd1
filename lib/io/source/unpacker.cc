#include "lib/io/source/unpacker.h"

#define ZLIB_CONST
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <new>

#include "lib/base/text.h"

namespace farris {
namespace {

constexpr std::string_view kGzipMagic = "\x1F\x8B";

class GzipUnpacker : public Unpacker {
 public:
  GzipUnpacker() {
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
    KeepHeader();
  }
  ~GzipUnpacker() override { inflateEnd(&stream_); }

  absl::StatusOr<size_t> Unpack(std::string_view& packed, char* to, size_t room) override {
    stream_.next_out = reinterpret_cast<Bytef*>(to);
    stream_.avail_out = static_cast<uInt>(room);
    do {
      if (member_ended_) {
        while (packed.starts_with('\0')) packed.remove_prefix(1);  // padding, as gzip allows
        if (packed.empty()) break;
        trailing_ = trailing_ || !kGzipMagic.starts_with(packed.substr(0, 2));
        if (trailing_) {
          packed = {};
          break;
        }
        inflateReset(&stream_);
        KeepHeader();
      }
      stream_.next_in = reinterpret_cast<const Bytef*>(packed.data());
      stream_.avail_in = static_cast<uInt>(packed.size());
      const int result = inflate(&stream_, Z_NO_FLUSH);
      packed.remove_prefix(packed.size() - stream_.avail_in);
      if (result == Z_MEM_ERROR) throw std::bad_alloc();
      if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR) {
        return BadInput(
            Join("the gzip archive is damaged (", stream_.msg ? stream_.msg : "bad data", ")"));
      }
      member_ended_ = result == Z_STREAM_END;
    } while (!packed.empty() && stream_.avail_out > 0);
    return room - stream_.avail_out;
  }

  // bgzip ends with an empty block, so that a cut between two blocks shows.
  bool at_boundary() const override {
    return member_ended_ && (!IsBgzipBlock() || stream_.total_out == 0);
  }
  bool has_trailing_bytes() const override { return trailing_; }
  absl::Status CutOff() const override { return BadInput("the gzip archive is cut off"); }

 private:
  void KeepHeader() {
    header_ = {};
    header_.extra = extra_;
    header_.extra_max = sizeof extra_;
    inflateGetHeader(&stream_, &header_);
  }
  // bgzip names itself in an extra field of each member's header.
  bool IsBgzipBlock() const {
    return header_.extra != nullptr && header_.extra_len >= 2 && extra_[0] == 'B' &&
           extra_[1] == 'C';
  }

  z_stream stream_{};
  gz_header header_{};  // of the last member begun
  Bytef extra_[2] = {};
  bool trailing_ = false;
  bool member_ended_ = false;
};

class ZstdUnpacker : public Unpacker {
 public:
  ZstdUnpacker() : stream_(ZSTD_createDStream()) {
    if (stream_ == nullptr) throw std::bad_alloc();
  }
  ~ZstdUnpacker() override { ZSTD_freeDStream(stream_); }

  absl::StatusOr<size_t> Unpack(std::string_view& packed, char* to, size_t room) override {
    ZSTD_inBuffer in{packed.data(), packed.size(), 0};
    ZSTD_outBuffer out{to, room, 0};
    while (in.pos < in.size || more_output_) {
      const size_t result = ZSTD_decompressStream(stream_, &out, &in);
      if (ZSTD_isError(result)) return Fault(result);
      frame_ended_ = result == 0;
      more_output_ = !frame_ended_ && out.pos == out.size;
      if (out.pos == out.size) break;
    }
    packed.remove_prefix(in.pos);
    return out.pos;
  }

  bool at_boundary() const override { return frame_ended_; }
  absl::Status CutOff() const override { return BadInput("the zstd archive is cut off"); }

 private:
  static absl::Status Fault(size_t result) {
    if (ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    if (ZSTD_getErrorCode(result) == ZSTD_error_frameParameter_windowTooLarge) {
      return LimitExceeded(
          "the zstd archive needs a window above the limit of 128 MB: "
          "unpack it with zstd -dc --long=31, and pipe it in");
    }
    return BadInput(Join("the zstd archive is damaged (", ZSTD_getErrorName(result), ")"));
  }

  ZSTD_DStream* stream_;
  bool frame_ended_ = false;
  bool more_output_ = false;
};

}  // namespace

std::unique_ptr<Unpacker> UnpackerFor(std::string_view start) {
  if (start.starts_with(kGzipMagic)) return std::make_unique<GzipUnpacker>();
  const bool skippable_frame =
      start.size() >= 4 && (start[0] & 0xF0) == 0x50 && start.substr(1, 3) == "\x2A\x4D\x18";
  if (start.starts_with("\x28\xB5\x2F\xFD") || skippable_frame)
    return std::make_unique<ZstdUnpacker>();
  return nullptr;
}

}  // namespace farris
