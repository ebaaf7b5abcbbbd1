#include "lib/io/log/read_log.h"

#include <algorithm>
#include <utility>

#include "lib/base/diagnostic.h"
#include "lib/base/text.h"

namespace farris {

ReadLog::ReadLog(const Inputs& inputs, const ReadOptions& options)
    : inputs_(inputs), options_(options) {
  remarks_.Reserve(options.exclude.size());
}

absl::Status ReadLog::FindTaxa(const Locus& locus) {
  const auto& rows = locus.rows();
  size_t count = 0;
  size_t new_taxa = 0;
  for (size_t r = 0; r < rows.size(); ++r) {
    const std::string& taxon = rows[r].taxon();
    const auto known = static_cast<uint64_t>(locus.KnownSites(r));
    if (r > 0 && taxon == rows[r - 1].taxon()) {
      rows_[count - 1].second = std::max(rows_[count - 1].second, known);
      continue;
    }
    // The last locus most likely had the same taxon in this place.
    if (count == rows_.size()) rows_.emplace_back(nullptr, 0);
    auto& [coverage, sites] = rows_[count++];
    if (coverage == nullptr || coverage->first != taxon)
      coverage = &*taxa_.try_emplace(taxon).first;
    sites = known;
    new_taxa += coverage->second.loci == 0;
  }
  rows_.resize(count);
  if (taxa_met_ + new_taxa > kMaxTaxa) {
    return LimitExceeded(Join("more taxa than the limit of ", Number(kMaxTaxa),
                              ". If the names hold more than the taxon, give ",
                              OptionMention("names"), " or ", OptionMention("map")));
  }

  return absl::OkStatus();
}

absl::Status ReadLog::Add(Entry& entry) {
  if (entry.locus) FARRIS_TRY(At(entry.place, FindTaxa(*entry.locus)));
  if (entry.locus && entry.locus->given_tree() != nullptr) trees_.Add(entry);
  if (entry.locus && !options_.paralogs) families_.Add(*entry.locus);
  remarks_.Absorb(entry.remarks);
  if (!entry.locus) return absl::OkStatus();
  const std::string* stem = nullptr;  // the rows are sorted, so a name follows its stem
  for (const auto& [taxon, sites] : rows_) {
    if (stem != nullptr && taxon->first.size() > stem->size() && taxon->first.starts_with(*stem)) {
      taxon->second.met_stem = true;
    } else {
      stem = &taxon->first;
    }
    taxa_met_ += taxon->second.loci++ == 0;
    taxon->second.sites += sites;
  }
  ++loci_;
  sites_ += entry.locus->sites();
  return absl::OkStatus();
}

ReadReport ReadLog::Report(const NameRule& names, bool ended) const {
  const Remarks::Cases* companions = remarks_.Find(Remark::kCompanion);
  ReadReport report;
  report.names = names;
  report.loci = loci_;
  report.sites = sites_;
  report.files = remarks_.files;
  report.ignored = inputs_.ignored + (companions ? companions->count : 0);
  report.filtered = remarks_.filtered;
  for (const auto& [name, coverage] : taxa_) {
    if (coverage.loci > 0) report.taxa.push_back({name, coverage.loci, coverage.sites});
  }
  std::sort(report.taxa.begin(), report.taxa.end(),
            [](const auto& a, const auto& b) { return a.name < b.name; });
  report.diagnostics = inputs_.doubts;
  TellOfSkippedFiles(report);
  TellOfNameRule(names, report);
  TellOfRemarks(names, report);
  TellOfDoubtfulNames(names, report);
  TellOfMap(report);
  trees_.Describe(report.diagnostics);
  if (auto warning = families_.Describe()) report.diagnostics.push_back(*std::move(warning));
  // A taxon may well have no base in the few files that have just come to a followed folder.
  constexpr uint64_t kLociOfTellingBatch = 8;
  if (ended && (!inputs_.as_in_folder || loci_ >= kLociOfTellingBatch))
    TellOfVanishedTaxa(names, report);
  if (ended && options_.shards == 1) TellOfAbsentNames(report);
  return report;
}

}  // namespace farris
