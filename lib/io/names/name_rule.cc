#include "lib/io/names/name_rule.h"

#include <array>

#include "lib/base/text.h"

namespace farris {
namespace {

// In the order of NameRule::Kind.
constexpr std::array<std::string_view, 9> kRuleWords = {"auto",        "whole",      "verbatim",
                                                        "first-word",  "before",     "after",
                                                        "before-last", "after-last", "field"};

constexpr size_t kNowhere = std::string_view::npos;

// trimAl's "Gallus 1701 bp".
bool RemoveLength(std::string_view& name) {
  if (!name.ends_with(" bp")) return false;
  const std::string_view rest = name.substr(0, name.size() - 3);
  const size_t space = rest.rfind(' ');
  if (space == kNowhere || !ParseCount(rest.substr(space + 1))) return false;
  name = Trim(rest.substr(0, space));
  return true;
}

// MAFFT's "_R_Gallus".
bool RemoveReversed(std::string_view& name) {
  if (!name.starts_with("_R_")) return false;
  name.remove_prefix(3);
  return true;
}

// phyluce's "uce-12_Gallus |uce-12", and the "uce-12_Gallus" of its NEXUS and PHYLIP files.
bool RemoveLocus(std::string_view& name) {
  const size_t bar = name.find('|') == kNowhere ? 0 : name.rfind('|');  // find is the faster
  if (bar > 0 && name[bar - 1] == ' ') {
    const std::string_view locus = name.substr(bar + 1);
    if (!locus.empty() && locus.size() + 2 < bar && name.starts_with(locus) &&
        name[locus.size()] == '_') {
      name = Trim(name.substr(locus.size() + 1, bar - locus.size() - 1));
      return true;
    }
  }
  if (!name.starts_with("uce-")) return false;
  const size_t end = name.find('_');
  if (end == kNowhere || !ParseCount(name.substr(4, end - 4))) return false;
  name.remove_prefix(end + 1);
  return true;
}

}  // namespace

absl::StatusOr<NameRule> NameRule::Parse(std::string_view text) {
  const size_t colon = text.find(':');
  std::string_view argument = colon == kNowhere ? "" : text.substr(colon + 1);
  for (size_t kind = 0; kind < kRuleWords.size(); ++kind) {
    if (kRuleWords[kind] != text.substr(0, colon)) continue;
    NameRule rule;
    rule.kind_ = static_cast<Kind>(kind);
    if (rule.kind_ == Kind::kField) {
      const size_t end = argument.find(':');
      const int64_t field = ParseCount(argument.substr(0, end)).value_or(0);
      if (end == kNowhere || field < 1 || field > 1000) break;
      rule.field_ = static_cast<int>(field);
      argument.remove_prefix(end + 1);
    }
    if (rule.kind_ >= Kind::kBefore ? argument.empty() || !IsUtf8(argument) : colon != kNowhere)
      break;
    rule.separator_ = argument;
    return rule;
  }
  return InvalidArgument(
      Join("names must be auto, whole, verbatim, first-word, before:TEXT, "
           "after:TEXT, before-last:TEXT, after-last:TEXT or field:N:TEXT, not ",
           Quoted(text)));
}

std::string NameRule::Text() const {
  return Join(kRuleWords[static_cast<size_t>(kind_)], field_ ? ":" + std::to_string(field_) : "",
              separator_.empty() ? "" : ":", separator_);
}

std::string_view NameRule::Part(std::string_view name) const {
  if (kind_ == Kind::kFirstWord) return TakeWord(name);
  const bool last = kind_ == Kind::kBeforeLast || kind_ == Kind::kAfterLast;
  size_t at = last ? name.rfind(separator_) : name.find(separator_);
  if (at == kNowhere) return {};
  if (kind_ == Kind::kAfter || kind_ == Kind::kAfterLast)
    return name.substr(at + separator_.size());
  for (int field = 1; field < field_; ++field) {
    if (at == kNowhere) return {};
    name.remove_prefix(at + separator_.size());
    at = name.find(separator_);
  }
  return name.substr(0, at);
}

std::string_view NameRule::Apply(std::string_view header, unsigned& marks) const {
  if (kind_ == Kind::kVerbatim) return header;
  std::string_view name = header;
  unsigned found = RemoveLength(name) ? kLengthMark : 0U;
  if (RemoveReversed(name)) found |= kReversedMark;
  if (RemoveLocus(name)) found |= kLocusMark;
  if (name.empty()) return header;
  marks |= found;
  if (kind_ < Kind::kFirstWord) return name;
  const std::string_view part = Trim(Part(name));
  return part.empty() ? name : part;
}

}  // namespace farris
