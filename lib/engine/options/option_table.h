// Every option key, with how its value is read.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/status.h"
#include "lib/engine/options/options.h"

namespace farris {

// An option is one value, or a list of texts, or else a file that Options reads.
struct OptionKey {
  std::string_view name;
  // With InvalidArgument, the message says what the value must be.
  absl::Status (*parse)(std::string_view value, Settings& settings) = nullptr;
  std::vector<std::string>& (*list)(Settings& settings) = nullptr;
};

std::span<const OptionKey> OptionKeys();

}  // namespace farris
