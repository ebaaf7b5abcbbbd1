#include "lib/io/partitions/charset_list.h"

#include <optional>
#include <utility>

#include "lib/base/text.h"
#include "lib/io/partitions/nexus_scanner.h"
#include "lib/io/source/limits.h"

namespace farris {
namespace {

bool TakeMark(std::string_view& text, std::string_view mark) {
  text = TrimLeft(text);
  if (!text.starts_with(mark)) return false;
  text.remove_prefix(mark.size());
  return true;
}

// 0 if there is none.
int64_t TakeSite(std::string_view& text) {
  if (TakeMark(text, ".")) return SiteRange::kLastSite;
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return ParseCount(digits).value_or(0);
}

std::optional<SiteRange> TakeRange(std::string_view& text) {
  std::string_view rest = text;
  SiteRange range;
  range.first = range.last = TakeSite(rest);
  if (!rest.empty() && !IsBlank(rest[0]) && rest[0] != ',' && rest[0] != '-' &&
      !rest.starts_with("–")) {
    return std::nullopt;
  }
  if (TakeMark(rest, "-") || TakeMark(rest, "–")) range.last = TakeSite(rest);
  if (TakeMark(rest, "\\") || TakeMark(rest, "/")) range.step = TakeSite(rest);
  if (range.first == 0 || range.last == 0 || range.step < 1 || range.step > 64) return std::nullopt;
  if (range.last != SiteRange::kLastSite && range.last < range.first) return std::nullopt;
  text = rest;
  return range;
}

}  // namespace

absl::Status CharsetList::AddRanges(std::string_view& sites, Charset& charset) {
  const size_t before = charset.ranges.size();
  if (const std::optional<SiteRange> range = TakeRange(sites)) {
    charset.ranges.push_back(*range);
  } else {
    const std::string_view start = sites;
    const std::string word = Lower(TakeNexusToken(sites, ","));
    if (const auto earlier = index_.find(word); earlier != index_.end()) {
      const std::vector<SiteRange>& ranges = charsets_[earlier->second].ranges;
      charset.ranges.insert(charset.ranges.end(), ranges.begin(), ranges.end());
    } else if (word == "all") {
      charset.ranges.push_back({1, SiteRange::kLastSite, 1});
    } else {
      return BadInput(Join("cannot read the sites of ", Quoted(charset.name), " at ",
                           Quoted(Trim(start)),
                           ": expected ranges such as 1-300 or 2-300\\3, counted from 1"));
    }
  }
  ranges_ += charset.ranges.size() - before;
  if (ranges_ <= kMaxSiteRanges) return absl::OkStatus();
  return LimitExceeded(
      Join("the charsets hold more ranges than the limit of ", Number(kMaxSiteRanges)));
}

absl::Status CharsetList::Add(std::string name, std::string_view sites, uint64_t line) {
  Charset charset{std::move(name), {}, line};
  while (!(sites = TrimLeft(sites)).empty()) {
    if (!TakeMark(sites, ",")) FARRIS_TRY(AddRanges(sites, charset));
  }
  if (charset.ranges.empty()) return BadInput(Join(Quoted(charset.name), " has no sites"));
  index_[Lower(charset.name)] = charsets_.size();
  charsets_.push_back(std::move(charset));
  return absl::OkStatus();
}

absl::Status CharsetList::AddCommand(std::string_view arguments, uint64_t line) {
  TakeMark(arguments, "*");
  std::string name = TakeNexusToken(arguments, "=(");
  if (TakeMark(arguments, "(")) {  // as in Mesquite's "(CHARACTERS = 'title')"
    while (!arguments.empty() && TakeNexusToken(arguments, ")") != ")") continue;
  }
  if (!TakeMark(arguments, "="))
    return BadInput(Join("the charset ", Quoted(name), " needs '=' after its name"));
  return Add(std::move(name), arguments, line);
}

std::vector<Charset> CharsetList::Take() { return std::exchange(*this, {}).charsets_; }

}  // namespace farris
