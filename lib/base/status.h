// The library's failures, as absl::Status. Each maker stands for one status of the C ABI.
#pragma once

#include <cstdint>
#include <string>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace farris {

inline absl::Status InvalidArgument(const std::string& why) {
  return {absl::StatusCode::kInvalidArgument, why};
}
inline absl::Status BadInput(const std::string& why) {
  return {absl::StatusCode::kFailedPrecondition, why};
}
inline absl::Status IoError(const std::string& why) {
  return {absl::StatusCode::kUnavailable, why};
}
inline absl::Status TooLittleData(const std::string& why) {
  return {absl::StatusCode::kNotFound, why};
}
inline absl::Status BadCheckpoint(const std::string& why) {
  return {absl::StatusCode::kDataLoss, why};
}
inline absl::Status NewerCheckpoint(const std::string& why) {
  return {absl::StatusCode::kUnimplemented, why};
}
inline absl::Status Conflict(const std::string& why) {
  return {absl::StatusCode::kAlreadyExists, why};
}
inline absl::Status Cancelled() { return {absl::StatusCode::kCancelled, "cancelled"}; }
inline absl::Status LimitExceeded(const std::string& why) {
  return {absl::StatusCode::kOutOfRange, why};
}

struct Place {
  std::string file;
  uint64_t line = 0;  // from 1; 0 if the fault has no line
};

// Puts "file:line: " before the message, and keeps the place for PlaceOf.
absl::Status At(const Place& place, const absl::Status& status);
Place PlaceOf(const absl::Status& status);

}  // namespace farris

#define FARRIS_TRY(expression) \
  if (absl::Status farris_tried = (expression); !farris_tried.ok()) return farris_tried

#define FARRIS_PASTE_(a, b) a##b
#define FARRIS_PASTE(a, b) FARRIS_PASTE_(a, b)
// NOLINTBEGIN(bugprone-macro-parentheses): these are declarations
#define FARRIS_ASSIGN_(held, target, expression) \
  auto held = (expression);                      \
  if (!(held).ok()) return (held).status();      \
  target = *std::move(held)
// NOLINTEND(bugprone-macro-parentheses)
#define FARRIS_ASSIGN(target, expression) \
  FARRIS_ASSIGN_(FARRIS_PASTE(farris_held_, __LINE__), target, expression)
