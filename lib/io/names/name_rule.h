// Which part of a row's header is the name of its individual.
#pragma once

#include <string>
#include <string_view>

#include "lib/base/status.h"

namespace farris {

// What the tools that wrote a header added to it, as bits.
enum Mark : unsigned { kReversedMark = 1, kLengthMark = 2, kLocusMark = 4 };

class NameRule {
 public:
  NameRule() = default;  // "auto", which acts as "whole" until a stream has settled it

  // "auto", "whole", "verbatim", "first-word", "before:TEXT", "after:TEXT", "before-last:TEXT",
  // "after-last:TEXT" or "field:N:TEXT".
  static absl::StatusOr<NameRule> Parse(std::string_view text);
  std::string Text() const;  // what Parse takes

  bool is_auto() const { return kind_ == Kind::kAuto; }
  // A part of `header`, or all of it if it lacks the separator. Sets in `marks` those taken off.
  std::string_view Apply(std::string_view header, unsigned& marks) const;

  bool operator==(const NameRule&) const = default;

 private:
  enum class Kind {
    kAuto,
    kWhole,
    kVerbatim,
    kFirstWord,
    kBefore,
    kAfter,
    kBeforeLast,
    kAfterLast,
    kField
  };

  std::string_view Part(std::string_view name) const;

  Kind kind_ = Kind::kAuto;
  std::string separator_;
  int field_ = 0;
};

}  // namespace farris
