#include "lib/stats/state.h"

#include <algorithm>
#include <functional>
#include <iterator>
#include <type_traits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "lib/base/hash.h"

namespace farris {
namespace {

constexpr const char* kTaxaTag = "TAXA";
constexpr uint64_t kMaxLoci = UINT32_MAX;

template <typename Tuple, typename Visit>
void ForEach(Tuple& statistics, Visit visit) {
  std::apply([&](auto&... statistic) { (visit(statistic), ...); }, statistics);
}

absl::Status CheckLoci(uint64_t loci) {
  if (loci <= kMaxLoci) return absl::OkStatus();
  return LimitExceeded(
      absl::StrCat("more than ", kMaxLoci, " loci, the most that farris can count"));
}

// Runs `decode` on the section with this tag, which must use it up.
absl::Status DecodeSection(const std::vector<State::Section>& sections, const char* tag,
                           const std::function<bool(ByteReader&)>& decode) {
  for (const State::Section& section : sections) {
    if (section.tag != tag) continue;
    ByteReader in(section.bytes);
    if (decode(in) && in.ok() && in.remaining() == 0) return absl::OkStatus();
    return BadCheckpoint(absl::StrCat("the checkpoint's ", tag, " section is damaged"));
  }
  return BadCheckpoint(absl::StrCat("the checkpoint lacks its ", tag, " section"));
}

bool DecodeTaxa(ByteReader& in, Taxa& taxa) {
  const auto count = in.Get<uint32_t>();
  if (count > kMaxTaxa) return false;
  for (uint32_t i = 0; i < count; ++i) {
    const std::string_view name = in.GetText();
    if (name.empty() || name.find('\0') != std::string_view::npos || (i > 0 && name <= taxa.back()))
      return false;
    taxa.emplace_back(name);
  }
  return true;
}

}  // namespace

State::State(ReservoirLimits limits) { std::get<Reservoir>(statistics_) = Reservoir(limits); }

size_t State::Memory() const {
  size_t bytes = sizeof(State) + BytesOf(taxa_) + BytesOf(placed_);
  for (const std::string& name : taxa_) bytes += name.size();
  ForEach(statistics_, [&](const auto& statistic) { bytes += statistic.Memory(); });
  return bytes;
}

absl::StatusOr<int> State::Find(std::string_view name) const {
  const auto found = std::lower_bound(taxa_.begin(), taxa_.end(), name);
  if (found != taxa_.end() && *found == name) return static_cast<int>(found - taxa_.begin());
  std::string known;
  for (size_t i = 0; i < std::min<size_t>(taxa_.size(), 5); ++i)
    absl::StrAppend(&known, i ? ", '" : "'", taxa_[i], "'");
  return BadInput(absl::StrCat("no locus has a taxon named '", std::string(name),
                               "' (the taxa are ", known, taxa_.size() > 5 ? ", ...)" : ")"));
}

absl::StatusOr<State> State::Grown(const Taxa& more) const {
  State grown;
  std::set_union(taxa_.begin(), taxa_.end(), more.begin(), more.end(),
                 std::back_inserter(grown.taxa_));
  if (grown.taxa_.size() > kMaxTaxa) {
    return LimitExceeded(absl::StrCat("more than ", kMaxTaxa,
                                      " taxa in all, the most that farris takes; "
                                      "check that a taxon has the same name in every locus"));
  }
  Growth growth{grown.taxa_, {}};
  for (const std::string& name : taxa_) growth.moved.push_back(*grown.Find(name));
  ForEach(grown.statistics_, [&]<typename Statistic>(Statistic& statistic) {
    statistic = get<Statistic>().Grown(growth);
  });
  return grown;
}

bool State::Place(const LocusSummary& summary) {
  placed_.clear();
  auto next = taxa_.begin();
  for (int taxon = 0; taxon < summary.taxa(); ++taxon, ++next) {
    const std::string& name = summary.locus->rows()[summary.first_row[taxon]].taxon();
    while (next != taxa_.end() && *next != name) ++next;
    if (next == taxa_.end()) return false;
    placed_.push_back(next - taxa_.begin());
  }
  return true;
}

absl::Status State::Add(const LocusSummary& summary) {
  FARRIS_TRY(CheckLoci(loci() + 1));
  const Locus& locus = *summary.locus;
  if (Place(summary)) {
    const PlacedLocus placed{summary, placed_, Scatter(locus.group().value_or(locus.hash()))};
    ForEach(statistics_, [&](auto& statistic) { statistic.Add(placed); });
    return absl::OkStatus();
  }
  Taxa names;
  for (int taxon = 0; taxon < summary.taxa(); ++taxon)
    names.push_back(locus.rows()[summary.first_row[taxon]].taxon());
  FARRIS_ASSIGN(State grown, Grown(names));
  FARRIS_TRY(grown.Add(summary));
  *this = std::move(grown);
  return absl::OkStatus();
}

absl::Status State::Merge(const State& other) {
  FARRIS_TRY(CheckLoci(loci() + other.loci()));
  if (other.loci() == 0) return absl::OkStatus();
  if (taxa_ == other.taxa_) {
    ForEach(statistics_, [&]<typename Statistic>(Statistic& statistic) {
      statistic.Merge(other.get<Statistic>());
    });
    return absl::OkStatus();
  }
  if (std::includes(taxa_.begin(), taxa_.end(), other.taxa_.begin(), other.taxa_.end())) {
    FARRIS_ASSIGN(const State aligned, other.Grown(taxa_));
    return Merge(aligned);
  }
  FARRIS_ASSIGN(State grown, Grown(other.taxa_));
  FARRIS_TRY(grown.Merge(other));
  *this = std::move(grown);
  return absl::OkStatus();
}

std::vector<State::Section> State::Encode() const {
  std::vector<Section> sections;
  ByteWriter names;
  names.Put<uint32_t>(taxa_.size());
  for (const std::string& name : taxa_) names.PutText(name);
  sections.push_back({kTaxaTag, std::move(names.bytes())});
  ForEach(statistics_, [&](const auto& statistic) {
    ByteWriter out;
    statistic.Encode(out);
    sections.push_back({statistic.kTag, std::move(out.bytes())});
  });
  return sections;
}

bool State::Knows(std::string_view tag) {
  bool known = tag == kTaxaTag;
  const Statistics empty;
  ForEach(empty, [&](const auto& statistic) { known |= tag == statistic.kTag; });
  return known;
}

absl::StatusOr<State> State::Decode(ReservoirLimits limits, const std::vector<Section>& sections) {
  State state(limits);
  absl::Status status = DecodeSection(sections, kTaxaTag,
                                      [&](ByteReader& in) { return DecodeTaxa(in, state.taxa_); });
  ForEach(state.statistics_, [&](auto& statistic) {
    if (!status.ok()) return;
    status = DecodeSection(sections, statistic.kTag,
                           [&](ByteReader& in) { return statistic.Decode(state.taxa_, in); });
  });
  FARRIS_TRY(status);
  if (state.loci() > kMaxLoci) return BadCheckpoint("the checkpoint's count of loci is damaged");
  return state;
}

}  // namespace farris
