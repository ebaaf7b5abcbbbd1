#include "lib/base/status.h"

#include <charconv>

#include "absl/strings/cord.h"
#include "absl/strings/str_cat.h"

namespace farris {
namespace {
constexpr const char* kPlacePayload = "farris/place";
}  // namespace

absl::Status At(const Place& place, const absl::Status& status) {
  if (status.ok()) return status;
  const std::string line = place.line ? absl::StrCat(":", place.line) : "";
  absl::Status placed(status.code(), absl::StrCat(place.file, line, ": ", status.message()));
  placed.SetPayload(kPlacePayload, absl::Cord(absl::StrCat(place.line, ":", place.file)));
  return placed;
}

Place PlaceOf(const absl::Status& status) {
  Place place;
  if (const auto payload = status.GetPayload(kPlacePayload)) {
    const std::string text(*payload);
    place.file = std::from_chars(text.data(), text.data() + text.size(), place.line).ptr + 1;
  }
  return place;
}

}  // namespace farris
