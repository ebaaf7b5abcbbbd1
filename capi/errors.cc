#include <cxxabi.h>

#include <array>
#include <exception>
#include <new>
#include <stdexcept>

#include "capi/shim.h"
#include "lib/base/diagnostic.h"
#include "lib/base/version.h"
#include "lib/engine/checkpoint/container.h"
#include "lib/locus/simd.h"

struct farris_error {
  const char* message;
  const char* message_with_flags;
  const char* file = "";
  uint64_t line = 0;
};

namespace farris::capi {
namespace {

// For when there is no memory to say more.
constexpr farris_error kOutOfMemory = {"out of memory", "out of memory"};

struct OwnedError : farris_error {
  OwnedError(std::string_view unspelled, Place where)
      : farris_error(),
        text(SpellOptions(unspelled, Spelling::kKeys)),
        text_with_flags(SpellOptions(unspelled, Spelling::kFlags)),
        place(std::move(where)) {
    message = text.c_str();
    message_with_flags = text_with_flags.c_str();
    file = place.file.c_str();
    line = place.line;
  }

  std::string text;
  std::string text_with_flags;
  Place place;
};

farris_status NumberOf(absl::StatusCode code) {
  using enum absl::StatusCode;
  switch (code) {  // as lib/base/status.h makes them
    case kOk:
      return FARRIS_OK;
    case kInvalidArgument:
      return FARRIS_INVALID_ARGUMENT;
    case kFailedPrecondition:
      return FARRIS_BAD_INPUT;
    case kUnavailable:
      return FARRIS_IO_ERROR;
    case kResourceExhausted:
      return FARRIS_OUT_OF_MEMORY;
    case kNotFound:
      return FARRIS_TOO_LITTLE_DATA;
    case kDataLoss:
      return FARRIS_BAD_CHECKPOINT;
    case kUnimplemented:
      return FARRIS_NEWER_CHECKPOINT;
    case kAlreadyExists:
      return FARRIS_CONFLICT;
    case kCancelled:
      return FARRIS_CANCELLED;
    case kOutOfRange:
      return FARRIS_LIMIT_EXCEEDED;
    default:
      return FARRIS_INTERNAL_ERROR;
  }
}

absl::Status RunCaught(absl::FunctionRef<absl::Status()> body) {
  try {
    return body();
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const abi::__forced_unwind&) {
    throw;  // the host is ending this thread, and must be let through
  } catch (const std::length_error&) {
    throw std::bad_alloc();
  } catch (const std::exception& unexpected) {
    return absl::InternalError(unexpected.what());
  } catch (...) {
    return absl::InternalError("");
  }
}

}  // namespace

farris_status Guard(farris_error** error, std::initializer_list<Argument> needed,
                    absl::FunctionRef<absl::Status()> body) {
  Clear(error);
  try {
    const absl::Status status = RunCaught([&] {
      for (const auto& [name, pointer] : needed) {
        if (!pointer) return InvalidArgument(std::string(name) + " is NULL");
      }
      return body();
    });
    const farris_status number = NumberOf(status.code());
    if (number == FARRIS_OK || !error) return number;
    std::string text(status.message());
    if (number == FARRIS_INTERNAL_ERROR)
      text = "a fault in farris itself; please report it. " + text;
    if (text.empty()) text = kOutOfMemory.message;
    *error = new OwnedError(text, PlaceOf(status));
    return number;
  } catch (const std::bad_alloc&) {
    SetOptional(error, const_cast<farris_error*>(&kOutOfMemory));
    return FARRIS_OUT_OF_MEMORY;
  }
}

}  // namespace farris::capi

const char* farris_version() { return farris::kRelease; }
const char* farris_simd_target() { return farris::SimdTarget(); }
uint32_t farris_checkpoint_version() { return farris::kCheckpointVersion; }

const char* farris_status_name(farris_status status) {
  static constexpr std::array kNames = {"ok",
                                        "invalid_argument",
                                        "bad_input",
                                        "io_error",
                                        "out_of_memory",
                                        "too_little_data",
                                        "bad_checkpoint",
                                        "newer_checkpoint",
                                        "conflict",
                                        "cancelled",
                                        "limit_exceeded",
                                        "internal_error"};
  return static_cast<uint32_t>(status) < kNames.size() ? kNames[status] : "unknown";
}

const char* farris_error_message(const farris_error* error) { return error ? error->message : ""; }
const char* farris_error_message_with_flags(const farris_error* error) {
  return error ? error->message_with_flags : "";
}
const char* farris_error_file(const farris_error* error) { return error ? error->file : ""; }
uint64_t farris_error_line(const farris_error* error) { return error ? error->line : 0; }

void farris_error_free(farris_error* error) {
  if (error != &farris::capi::kOutOfMemory) delete static_cast<farris::capi::OwnedError*>(error);
}
