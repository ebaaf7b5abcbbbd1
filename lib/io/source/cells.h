// Splits a line of a small table into its cells, as people type them and spreadsheets save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace farris {

constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

// Whether `separator` stands in `line` outside quotes.
bool HasSeparator(std::string_view line, char separator);

// The cells, trimmed and unquoted, without empty ones at the end. A space stands for any run of
// white space.
std::vector<std::string> SplitCells(std::string_view line, char separator);

}  // namespace farris
