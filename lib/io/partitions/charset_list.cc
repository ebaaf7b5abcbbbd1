#include "lib/io/partitions/charset_list.h"

#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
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

absl::StatusOr<std::string> RangesOfVector(std::string_view flags, const std::string& name) {
  std::string ranges;
  int64_t site = 0;
  int64_t first = 0;  // of the run of 1s that is open
  for (const char flag : Join(flags, "0")) {
    if (IsBlank(flag)) continue;
    if (flag != '0' && flag != '1')
      return BadInput(Join("the vector of ", Quoted(name), " may hold only 0 and 1"));
    ++site;
    if (flag == '1' && first == 0) first = site;
    if (flag == '0' && first > 0)
      absl::StrAppend(&ranges, std::exchange(first, 0), "-", site - 1, " ");
  }
  return ranges;
}

}  // namespace

absl::StatusOr<SetDefinition> ParseSetDefinition(std::string_view arguments) {
  SetDefinition set;
  set.is_default = TakeMark(arguments, "*");
  set.name = TakeNexusToken(arguments, "=(");
  bool is_vector = false;
  if (TakeMark(arguments, "(")) {
    while (!arguments.empty() && !TakeMark(arguments, ")")) {
      const std::string option = Lower(TakeNexusToken(arguments, "=)"));
      is_vector |= option == "vector";
      if (option == "characters" && TakeMark(arguments, "="))
        set.matrix = TakeNexusToken(arguments, ")");
    }
  }
  if (!TakeMark(arguments, "="))
    return BadInput(Join("the set ", Quoted(set.name), " needs '=' after its name"));
  set.sites = arguments;
  if (is_vector) {
    FARRIS_ASSIGN(set.sites, RangesOfVector(arguments, set.name));
  }
  return set;
}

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
    } else if (word == "all" || word == "*") {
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

absl::StatusOr<std::vector<SiteRange>> CharsetList::RangesOf(std::string name,
                                                             std::string_view sites) {
  Charset charset{std::move(name), {}};
  while (!(sites = TrimLeft(sites)).empty()) {
    if (!TakeMark(sites, ",")) FARRIS_TRY(AddRanges(sites, charset));
  }
  return std::move(charset.ranges);
}

absl::Status CharsetList::Add(std::string name, std::string_view sites, uint64_t line) {
  FARRIS_ASSIGN(std::vector<SiteRange> ranges, RangesOf(name, sites));
  if (ranges.empty()) return BadInput(Join(Quoted(name), " has no sites"));
  index_[Lower(name)] = charsets_.size();
  charsets_.push_back({std::move(name), std::move(ranges), line});
  return absl::OkStatus();
}

// IQ-TREE's "DNA," or "CODON2,". Either way, the sites are counted in bases.
absl::Status CharsetList::TakeDataType(std::string_view& sites, const std::string& name) const {
  std::string_view rest = sites;
  std::string type = Lower(TakeNexusToken(rest, ","));
  if (index_.contains(type) || !TakeMark(rest, ",")) return absl::OkStatus();
  type.erase(type.find_last_not_of("0123456789") + 1);
  if (type == "dna" || type == "nt" || type == "codon" || type == "nt2aa") sites = rest;
  if (type == "aa" || type == "prot" || type == "bin" || type == "morph") {
    return BadInput(Join("the charset ", Quoted(name), " is not DNA, and farris reads DNA only"));
  }
  return absl::OkStatus();
}

absl::Status CharsetList::AddCommand(std::string_view arguments, uint64_t line) {
  FARRIS_ASSIGN(SetDefinition set, ParseSetDefinition(arguments));
  std::string_view sites = set.sites;
  std::string alignment;
  if (const size_t colon = sites.find_last_of(":'\"");
      colon != std::string_view::npos && sites[colon] == ':') {
    std::string_view path = Trim(sites.substr(0, colon));
    alignment = path.starts_with('"') || path.starts_with('\'') ? TakeNexusToken(path, "")
                                                                : std::string(path);
    sites.remove_prefix(colon + 1);
  }
  FARRIS_TRY(TakeDataType(sites, set.name));
  FARRIS_TRY(
      Add(std::move(set.name), !alignment.empty() && Trim(sites).empty() ? "*" : sites, line));
  charsets_.back().alignment = std::move(alignment);
  return absl::OkStatus();
}

std::vector<Charset> CharsetList::Take() { return std::exchange(*this, {}).charsets_; }

}  // namespace farris
