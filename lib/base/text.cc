#include "lib/base/text.h"

#include <algorithm>

namespace farris {
namespace {

constexpr char LowerLetter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c + 32) : c; }

}  // namespace

size_t CharacterBytes(std::string_view text) {
  const auto lead = static_cast<uint8_t>(text[0]);
  if (lead < 0x80) return 1;
  const size_t size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return 0;
  uint32_t code = lead & (0x7F >> size);
  for (size_t i = 1; i < size; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3F);
  }
  const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
  return overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : size;
}

std::string_view TakeWord(std::string_view& text) {
  text = TrimLeft(text);
  const std::string_view word =
      text.substr(0, std::find_if(text.begin(), text.end(), IsBlank) - text.begin());
  text.remove_prefix(word.size());
  return word;
}

std::string Lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = LowerLetter(c);
  return lower;
}

std::string Folded(std::string_view name) {
  constexpr std::string_view kFromU00C0 =
      "aaaaaaaceeeeiiiidnooooo*ouuuuyts"
      "aaaaaaaceeeeiiiidnooooo/ouuuuyty";
  if (name.ends_with('.')) name.remove_suffix(1);
  std::string folded;
  for (size_t at = 0; at < name.size(); ++at) {
    const int pair = at + 1 < name.size() ? (name[at] & 0xFF) << 8 | (name[at + 1] & 0xFF) : 0;
    if (pair >= 0xCC80 && pair <= 0xCDAF) {  // a combining accent
      ++at;
    } else if (pair == 0xC2A0 || (pair >= 0xC380 && pair <= 0xC3BF)) {
      folded += pair == 0xC2A0 ? '_' : kFromU00C0[pair - 0xC380];
      ++at;
    } else {
      folded += name[at] == ' ' ? '_' : LowerLetter(name[at]);
    }
  }
  return folded;
}

bool SameWord(std::string_view text, std::string_view lower_case) {
  return std::equal(text.begin(), text.end(), lower_case.begin(), lower_case.end(),
                    [](char a, char b) { return LowerLetter(a) == b; });
}

std::optional<int64_t> ParseCount(std::string_view text) {
  constexpr int64_t kHuge = 1'000'000'000'000'000'000;
  if (text.empty()) return std::nullopt;
  int64_t count = 0;
  for (const char c : text) {
    if (!IsDigit(c)) return std::nullopt;
    count = count >= kHuge / 10 ? kHuge : count * 10 + (c - '0');
  }
  return count;
}

bool IsUtf8(std::string_view text) {
  while (!text.empty()) {
    const size_t size = CharacterBytes(text);
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

void AppendUtf8(uint32_t code, std::string& text) {
  const int trailing = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  const uint32_t lead = trailing ? 0xFF80 >> trailing : 0;
  text += static_cast<char>(lead | code >> (6 * trailing));
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
}

std::string FromWindows1252(std::string_view text) {
  constexpr std::u16string_view kFrom0x80 =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kFrom0x80.size() == 32);
  std::string converted;
  for (const char c : text) {
    const auto byte = static_cast<uint8_t>(c);
    AppendUtf8(byte >= 0x80 && byte < 0xA0 ? kFrom0x80[byte - 0x80] : byte, converted);
  }
  return converted;
}

std::string Printable(std::string_view text) {
  std::string shown;
  while (!text.empty()) {
    const auto lead = static_cast<uint8_t>(text[0]);
    const size_t size = CharacterBytes(text);
    const bool high_control = size == 2 && lead == 0xC2 && static_cast<uint8_t>(text[1]) < 0xA0;
    if (size == 0 || lead < ' ' || lead == 0x7F || high_control) {
      shown += {'\\', 'x', "0123456789abcdef"[lead >> 4], "0123456789abcdef"[lead & 15]};
      text.remove_prefix(1);
    } else {
      shown += text.substr(0, size);
      text.remove_prefix(size);
    }
  }
  return shown;
}

std::string Quoted(std::string_view text) {
  size_t size = 80;
  if (text.size() <= size) return Join("'", Printable(text), "'");
  while (size > 76 && (text[size] & 0xC0) == 0x80) --size;
  return Join("'", Printable(text.substr(0, size)), "...'");
}

std::string Number(int64_t count) {
  std::string digits = std::to_string(count);
  for (size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

std::string Counted(int64_t count, std::string_view one, std::string_view many) {
  if (count == 1) return Join("1 ", one);
  return many.empty() ? Join(Number(count), " ", one, "s") : Join(Number(count), " ", many);
}

std::string Listed(const std::vector<std::string>& names, size_t most, std::string_view before_last,
                   size_t total) {
  const size_t shown = std::min(most, names.size());
  const size_t others = std::max(total, names.size()) - shown;
  std::string list;
  for (size_t i = 0; i < shown; ++i) {
    list += Join(i == 0 ? "" : i + 1 == shown && others == 0 ? before_last : ", ", names[i]);
  }
  return others ? Join(list, " and ", Number(others), " more") : list;
}

std::string Bracketed(const std::vector<std::string>& names, size_t most) {
  return Join("(", Listed(names, most, ", "), ")");
}

std::string QuotedList(const std::vector<std::string>& names, size_t most, size_t total) {
  std::vector<std::string> quoted;
  for (size_t i = 0; i < std::min(most, names.size()); ++i) quoted.push_back(Quoted(names[i]));
  return Listed(quoted, most, " and ", std::max(total, names.size()));
}

}  // namespace farris
