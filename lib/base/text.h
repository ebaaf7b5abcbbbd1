// Small text helpers that never consult the locale.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/bytes.h"
#include "lib/base/status.h"

namespace farris {

constexpr bool IsBlank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool IsDigit(char c) { return c >= '0' && c <= '9'; }

inline std::string_view TrimLeft(std::string_view text) {
  while (!text.empty() && IsBlank(text.front())) text.remove_prefix(1);
  return text;
}
inline std::string_view Trim(std::string_view text) {
  while (!text.empty() && IsBlank(text.back())) text.remove_suffix(1);
  return TrimLeft(text);
}

// These two remove from `text` what they return, and give "" at its end.
inline std::string_view TakeLine(std::string_view& text) {  // less its newline and byte-order mark
  std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  if (line.starts_with(kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
  return line;
}
std::string_view TakeWord(std::string_view& text);

std::string Lower(std::string_view text);
bool SameWord(std::string_view text, std::string_view lower_case);
// The same for names that are easily confused: it drops case, Western accents, a last full stop,
// and the difference between a space and an underscore.
std::string Folded(std::string_view name);
// Digits only. A number too large for any limit comes back as 10^18.
std::optional<int64_t> ParseCount(std::string_view text);

// The bytes of the character that starts `text`; 0 if they are not UTF-8.
size_t CharacterBytes(std::string_view text);
bool IsUtf8(std::string_view text);
void AppendUtf8(uint32_t code, std::string& text);
std::string FromWindows1252(std::string_view text);

// For messages: valid UTF-8, with control characters escaped.
std::string Printable(std::string_view text);
std::string Quoted(std::string_view text);  // and shortened, in quotes
std::string Number(int64_t count);          // "12,345"
std::string Counted(int64_t count, std::string_view one, std::string_view many = {});
inline std::string CountOfLoci(int64_t count) { return Counted(count, "locus", "loci"); }
// The one way to list names: "a, b and c", or past `most` of them "a, b and 3 more". `total` also
// counts names that are not given.
std::string Listed(const std::vector<std::string>& names, size_t most,
                   std::string_view before_last = " and ", size_t total = 0);
// The same for the taxa of a clade, "(a, b, c)", and for names in quotes.
std::string Bracketed(const std::vector<std::string>& names, size_t most);
std::string QuotedList(const std::vector<std::string>& names, size_t most, size_t total = 0);

template <typename... Parts>
std::string Join(const Parts&... parts) {
  std::string text;
  (text.append(parts), ...);
  return text;
}

}  // namespace farris
