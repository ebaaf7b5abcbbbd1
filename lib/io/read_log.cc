#include "lib/io/read_log.h"

#include <algorithm>

#include "lib/base/text.h"

namespace farris {
namespace {

constexpr size_t kMostSeen = size_t{1} << 16;
constexpr size_t kSeenWays = 8;

// Short loci with little variation can be equal by chance.
bool IsDistinctive(const Locus& locus) {
  if (locus.sites() >= 200) return true;
  int64_t differences = 0;
  for (size_t row = 1; row < locus.rows().size(); ++row) {
    const uint64_t* a = locus.planes(0);
    const uint64_t* b = locus.planes(row);
    differences += !std::equal(a, a + kKnown * locus.words(), b);
  }
  return locus.sites() >= 30 && differences > 0;
}

}  // namespace

ReadLog::ReadLog(const Inputs& inputs, const ReadOptions& options)
    : inputs_(inputs), options_(options) {
  remarks_.Reserve(options.exclude.size());
  held_.Reserve(options.exclude.size());
}

absl::Status ReadLog::Prepare(const StreamItem& item) {
  locus_sites_.reset();
  if (!item.status.ok()) return absl::OkStatus();
  const auto& rows = item.locus.rows();
  size_t count = 0;
  size_t new_taxa = 0;
  for (size_t r = 0; r < rows.size(); ++r) {
    const std::string& taxon = rows[r].taxon();
    const auto known = static_cast<uint64_t>(item.locus.KnownSites(r));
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
    return At(item.place, LimitExceeded(Join(
                              "more taxa than the limit of ", Number(kMaxTaxa),
                              ". If the names hold more than the taxon, give --names or --map")));
  }
  PrepareRepeat(item);
  locus_sites_ = item.locus.sites();
  return absl::OkStatus();
}

void ReadLog::PrepareRepeat(const StreamItem& item) {
  // The table grows while it is small, since most runs are.
  if (seen_.size() < kMostSeen && seen_.size() <= 4 * loci_) {
    std::vector<Seen> larger(std::max<size_t>(256, 4 * seen_.size()));
    for (size_t slot = 0; slot < seen_.size(); ++slot) {
      const size_t bucket = seen_[slot].hash % (larger.size() / kSeenWays);
      if (seen_[slot].hash != 0) larger[bucket * kSeenWays + slot % kSeenWays] = seen_[slot];
    }
    seen_.swap(larger);
  }
  locus_ = {item.locus.hash(), static_cast<uint32_t>(item.input),
            static_cast<uint32_t>(item.place.line)};
  const Seen* bucket = &seen_[locus_.hash % (seen_.size() / kSeenWays) * kSeenWays];
  const Seen* same = std::find_if(bucket, bucket + kSeenWays,
                                  [&](const Seen& seen) { return seen.hash == locus_.hash; });
  is_repeat_ = same != bucket + kSeenWays && IsDistinctive(item.locus);
  if (!is_repeat_ || repeats_ > 0) return;
  const auto where = [&](const Seen& seen) {
    const std::string& path = inputs_.files[seen.input].path;
    return Join(path == "-" ? "standard input" : Printable(path),
                seen.line > 1 ? Join(":", std::to_string(seen.line)) : "");
  };
  first_repeat_ = Join(where(locus_), " is the same as ", where(*same));
}

void ReadLog::Commit() {
  Flush();
  if (!locus_sites_) return;
  for (const auto& [taxon, sites] : rows_) {
    taxa_met_ += taxon->second.loci++ == 0;
    taxon->second.sites += sites;
  }
  ++loci_;
  sites_ += *locus_sites_;
  repeats_ += is_repeat_;
  if (is_repeat_) return;
  Seen* bucket = &seen_[locus_.hash % (seen_.size() / kSeenWays) * kSeenWays];
  Seen* vacant =
      std::find_if(bucket, bucket + kSeenWays, [](const Seen& seen) { return seen.hash == 0; });
  *(vacant != bucket + kSeenWays ? vacant : bucket + (locus_.hash >> 32) % kSeenWays) = locus_;
}

ReadReport ReadLog::Report(const NameRule& names, bool ended) const {
  const Remarks::Cases* companions = remarks_.Find(Remark::kCompanion);
  ReadReport report;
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
  AddNotes(names, report);
  AddWarnings(ended, report);
  return report;
}

}  // namespace farris
