#include "lib/io/formats/nexus_exclusions.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "lib/base/text.h"
#include "lib/io/formats/nexus_matrix.h"
#include "lib/io/partitions/nexus_scanner.h"

namespace farris {
namespace {

// A few short commands could otherwise ask for a great deal of work.
constexpr int64_t kMostExclusionSteps = 1'000'000'000;
constexpr int64_t kStepsForAName = 50;
constexpr int kMostTaxsetDepth = 20;

absl::Status TooManyExclusions() {
  return LimitExceeded(
      "the commands that exclude sites or taxa are too many, or refer to each other");
}

// Takes PAUP's "/ only" off the end: the command then undoes the earlier ones.
bool TakeOnly(std::string_view& arguments) {
  const size_t slash = arguments.rfind('/');
  if (slash == std::string_view::npos) return false;
  const std::string options = Lower(Trim(arguments.substr(slash + 1)));
  if (options.empty() || IsDigit(options[0])) return false;  // a step, as in "3-300/3"
  arguments = arguments.substr(0, slash);
  return options.starts_with("only");
}

}  // namespace

bool NexusExclusions::IsCommand(std::string_view keyword) {
  constexpr std::string_view kKeywords[] = {"eliminate", "exset",  "assume",  "exclude", "include",
                                            "taxset",    "delete", "restore", "undelete"};
  return std::find(std::begin(kKeywords), std::end(kKeywords), keyword) != std::end(kKeywords);
}

absl::Status NexusExclusions::Mark(std::span<const SiteRange> ranges, int64_t sites, bool value,
                                   std::vector<bool>& marks) {
  marks.resize(sites);
  for (const SiteRange& range : ranges) {
    const int64_t first = range.first == SiteRange::kLastSite ? sites : range.first;
    const int64_t last = range.last == SiteRange::kLastSite ? sites : range.last;
    if (std::max(first, last - (last - first) % range.step) > sites) {
      return BadInput(Join("the excluded sites reach site ", Number(std::max(first, last)),
                           ", but the alignment has ", Counted(sites, "site")));
    }
    steps_ += last - first + 1;
    if (steps_ > kMostExclusionSteps) return TooManyExclusions();
    for (int64_t site = first; site <= last; site += range.step) marks[site - 1] = value;
  }
  return absl::OkStatus();
}

absl::Status NexusExclusions::Exclude(const std::string& keyword, std::string_view arguments,
                                      int64_t sites, CharsetList& charsets) {
  const bool excludes = keyword != "include";
  if (TakeOnly(arguments)) excluded_.assign(sites, !excludes);
  FARRIS_ASSIGN(const std::vector<SiteRange> ranges, charsets.RangesOf(keyword, arguments));
  return Mark(ranges, sites, excludes, keyword == "eliminate" ? eliminated_ : excluded_);
}

absl::StatusOr<std::vector<size_t>> NexusExclusions::TaxaIn(std::string_view list,
                                                            const std::vector<std::string>& taxa,
                                                            int depth) {
  std::vector<size_t> found;
  while (!TrimLeft(list).empty()) {
    steps_ += kStepsForAName * std::ssize(taxa);
    if (steps_ > kMostExclusionSteps || depth > kMostTaxsetDepth) return TooManyExclusions();
    const std::string_view start = list;
    const std::string word = TakeNexusToken(list, "");
    const auto named = std::find_if(taxa.begin(), taxa.end(), [&](const std::string& taxon) {
      return SameNexusName(taxon, word);
    });
    if (named != taxa.end()) {
      found.push_back(named - taxa.begin());
    } else if (const auto set = taxsets_.find(Lower(word)); set != taxsets_.end()) {
      FARRIS_ASSIGN(const std::vector<size_t> members, TaxaIn(set->second, taxa, depth + 1));
      found.insert(found.end(), members.begin(), members.end());
    } else {
      // Numbers are written as sites are, perhaps with spaces round the dash.
      while (TrimLeft(list).starts_with('-') ||
             Trim(start.substr(0, start.size() - list.size())).ends_with('-')) {
        if (TakeWord(list).empty()) break;
      }
      const auto ranges = CharsetList().RangesOf("", start.substr(0, start.size() - list.size()));
      std::vector<bool> marks;
      if (!ranges.ok() || !Mark(*ranges, std::ssize(taxa), true, marks).ok()) {
        return BadInput(
            Join("the file deletes or restores ", Quoted(word), ", which is not one of its taxa"));
      }
      for (size_t taxon = 0; taxon < taxa.size(); ++taxon) {
        if (marks[taxon]) found.push_back(taxon);
      }
    }
  }
  return found;
}

absl::Status NexusExclusions::Delete(bool deletes, std::string_view arguments,
                                     const std::vector<std::string>& taxa) {
  if (TakeOnly(arguments)) {
    deleted_.clear();
    for (size_t taxon = 0; taxon < taxa.size() && !deletes; ++taxon) deleted_[taxon] = taxa[taxon];
  }
  FARRIS_ASSIGN(const std::vector<size_t> listed, TaxaIn(arguments, taxa, 0));
  for (const size_t taxon : listed) {
    if (deletes) {
      deleted_[taxon] = taxa[taxon];
    } else {
      deleted_.erase(taxon);
    }
  }
  return absl::OkStatus();
}

absl::Status NexusExclusions::Obey(const std::string& keyword, std::string_view arguments,
                                   int64_t sites, const std::vector<std::string>& taxa,
                                   CharsetList& charsets) {
  steps_ += sites / 64;
  if (steps_ > kMostExclusionSteps) return TooManyExclusions();
  varies_ |= has_analysis_ && keyword != "taxset" && keyword != "exset";
  if (keyword == "delete" || keyword == "restore" || keyword == "undelete")
    return Delete(keyword == "delete", arguments, taxa);
  std::string exset;  // one that comes into force
  if (keyword == "taxset") {
    if (auto set = ParseSetDefinition(arguments); set.ok()) taxsets_[Lower(set->name)] = set->sites;
  } else if (keyword == "exset") {
    FARRIS_ASSIGN(const SetDefinition set, ParseSetDefinition(arguments));
    auto ranges = charsets.RangesOf(set.name, set.sites);
    if (set.is_default && !ranges.ok()) return ranges.status();
    if (ranges.ok()) exsets_[Lower(set.name)] = *std::move(ranges);
    if (set.is_default) exset = set.name;
  } else if (keyword == "assume") {
    while (!arguments.empty() && exset.empty()) {
      if (SameWord(TakeNexusToken(arguments, "="), "exset") &&
          TakeNexusToken(arguments, "=") == "=")
        exset = TakeNexusToken(arguments, "");
    }
  } else {
    return Exclude(keyword, arguments, sites, charsets);
  }
  if (exset.empty()) return absl::OkStatus();
  const auto found = exsets_.find(Lower(exset));
  if (found == exsets_.end())
    return BadInput(Join("there is no EXSET ", Quoted(exset), " that can be read"));
  excluded_.clear();
  FARRIS_TRY(Mark(found->second, sites, true, excluded_));
  if (keyword == "exset") by_exset_ = excluded_;
  return absl::OkStatus();
}

void NexusExclusions::Pass(std::string_view keyword) {
  constexpr std::string_view kAnalyses[] = {
      "alltrees", "bandb", "bootstrap", "export", "hs",   "hsearch",     "jackknife", "lscores",
      "mcmc",     "nj",    "pscores",   "ss",     "svdq", "svdquartets", "upgma"};
  has_analysis_ |=
      std::find(std::begin(kAnalyses), std::end(kAnalyses), keyword) != std::end(kAnalyses);
}

void NexusExclusions::Apply(Alignment& alignment, const std::string& file, Remarks& remarks) {
  const Place place{file, alignment.line};
  if (varies_) {
    remarks.Add(Remark::kExclusionsUnused, file, 1, place);
    excluded_ = std::move(by_exset_);
    deleted_.clear();
  }
  excluded_.resize(std::max(excluded_.size(), eliminated_.size()));
  for (size_t site = 0; site < eliminated_.size(); ++site) {
    if (eliminated_[site]) excluded_[site] = true;
  }
  if (const auto count = std::count(excluded_.begin(), excluded_.end(), true); count > 0) {
    remarks.Add(Remark::kExcludedSites, file, count, place);
    alignment.excluded = std::move(excluded_);
  }
  if (deleted_.empty()) return;
  std::vector<bool> unwanted(alignment.size());
  for (size_t row = 0; row < alignment.size(); ++row) {
    const auto is_row = [&](const auto& taxon) {
      return SameNexusName(taxon.second, alignment[row].name);
    };
    unwanted[row] = std::any_of(deleted_.begin(), deleted_.end(), is_row);
    if (unwanted[row]) remarks.Add(Remark::kDeletedTaxa, alignment[row].name, 1, place);
  }
  alignment.RemoveRows(unwanted);
}

}  // namespace farris
