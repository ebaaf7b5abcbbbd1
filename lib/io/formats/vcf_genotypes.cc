#include "lib/io/formats/vcf_genotypes.h"

#include <algorithm>
#include <cstring>

#include "absl/strings/str_split.h"
#include "lib/base/hash.h"
#include "lib/base/text.h"
#include "lib/base/wide_vectors.h"
#include "lib/io/formats/column_ends.h"
#include "lib/io/source/limits.h"

namespace farris {
namespace {

constexpr bool IsAlleleSeparator(char c) { return c == '/' || c == '|'; }
constexpr bool EndsCall(char c) { return c == '\t' || c == ':' || c == '\n' || c == ' '; }

// A lane for each of several calls. A comparison sets all the bits of a lane, or none.
constexpr size_t kCallsAtOnce = 8;
using CallLanes = int32_t __attribute__((vector_size(kCallsAtOnce * sizeof(int32_t))));

template <typename Narrow>
void StoreLanes(const CallLanes& lanes, Narrow* to) {
  constexpr int kStep = 4 / sizeof(Narrow);  // parts in a lane
  using Parts __attribute__((vector_size(sizeof(CallLanes)))) = Narrow;
  const auto parts = reinterpret_cast<Parts>(lanes);
  const auto narrowed = __builtin_shufflevector(parts, parts, 0, kStep, 2 * kStep, 3 * kStep,
                                                4 * kStep, 5 * kStep, 6 * kStep, 7 * kStep);
  std::memcpy(to, &narrowed, sizeof narrowed);
}

bool AnyLane(const CallLanes& lanes) {
  return (lanes[0] | lanes[1] | lanes[2] | lanes[3] | lanes[4] | lanes[5] | lanes[6] | lanes[7]) !=
         0;
}

}  // namespace

absl::Status WrongSampleCount(size_t found, size_t samples) {
  return BadInput(Join("the record has columns for ", Counted(found, "sample"),
                       ", but the header names ", Number(samples),
                       found < samples ? ": the file is cut off or damaged" : ""));
}

Genotypes::Genotypes(std::span<const std::string> samples, std::vector<uint32_t> columns,
                     size_t all_columns)
    : samples_(samples),
      columns_(std::move(columns)),
      all_columns_(all_columns),
      is_usual_(samples.size()),
      alleles_(2 * samples.size()),
      heterozygotes_(samples.size()) {}

void Genotypes::ReadFormat(std::string_view format) {
  format_ = format;
  const std::vector<std::string> keys = absl::StrSplit(format_, ':');
  const auto place = [&](std::string_view key) {
    const auto found = std::ranges::find(keys, key);
    return found == keys.end() ? -1 : static_cast<int>(found - keys.begin());
  };
  genotype_key_ = place("GT");
  filter_key_ = place("FT");
  phase_set_key_ = place("PS");
  const bool is_imputed = place("DS") >= 0;
  depth_key_ = is_imputed ? -1 : place("DP");
  allele_depths_key_ = is_imputed ? -1 : place("AD");
  quality_key_ = is_imputed ? -1 : place("GQ");
  likelihoods_key_ = is_imputed ? -1 : place("PL");
}

absl::Status Genotypes::BadCall(size_t sample, const char* call, const char* end,
                                std::string_view why) const {
  const std::string_view text(call, std::find_if(call, end, EndsCall));
  return BadInput(
      Join("the genotype ", Quoted(text), " of the sample ", Quoted(samples_[sample]), " ", why));
}

// Any call, such as "0/1/1/12", "." or (from VCF 4.4) "|0|1".
absl::Status Genotypes::ReadCall(size_t sample, size_t alleles, const char*& at, const char* end) {
  const char* const call = at;
  at += IsAlleleSeparator(*at);
  bool differ = false, unphased = false, called = false;
  size_t ploidy = 0;
  while (true) {
    size_t allele = kNoAllele;
    if (IsDigit(*at)) {
      for (; IsDigit(*at) && allele < alleles; ++at) allele = allele * 10 + (*at - '0');
      if (++allele > alleles) return BadCall(sample, call, end, "names an allele that ALT lacks");
    } else if (*at == '.') {
      ++at;
    } else if (at != call || *at != ':') {  // VCF 4.5 lets a value be empty
      break;
    }
    if (ploidy == kMaxPloidy) {
      return LimitExceeded(Join("the sample ", Quoted(samples_[sample]),
                                " has more alleles than the limit of ", Number(kMaxPloidy)));
    }
    if (ploidy == this->ploidy()) alleles_.resize(alleles_.size() + samples());
    alleles_[ploidy++ * samples() + sample] = allele;
    differ |= allele != alleles_[sample];
    called |= allele != kNoAllele;
    if (EndsCall(*at)) {
      heterozygotes_[sample] = !differ ? 0 : unphased ? kUnphased : kPhased;
      written_ += ploidy;
      last_ploidy_ = called ? ploidy : 0;
      return absl::OkStatus();
    }
    if (!IsAlleleSeparator(*at)) break;
    unphased |= *at++ == '/';
  }
  return BadCall(sample, call, end,
                 at == end ? "is not whole: the file is cut off or damaged"
                           : "is not one such as 0/1, 1|0, 0 or ./.");
}

void Genotypes::ReadOtherKeys(size_t sample, std::string_view column) {
  for (int place = 0; !column.empty(); ++place) {
    const std::string_view value = column.substr(0, column.find(':'));
    column.remove_prefix(std::min(column.size(), value.size() + 1));
    if (value.empty() || value == ".") continue;
    if (place == phase_set_key_ && heterozygotes_[sample] == kPhased) {
      phase_sets_[sample] = HashText(value) | 1;
      heterozygotes_[sample] = kPhasedInSet;
    } else if (place == filter_key_ && value != "PASS") {
      RemoveCall(sample);
    }
  }
}

void Genotypes::RemoveCall(size_t sample) {
  for (size_t at = sample; at < alleles_.size(); at += samples()) alleles_[at] = kNoAllele;
  heterozygotes_[sample] = 0;
  all_called_ = false;
}

void Genotypes::Remove(size_t sample, size_t copy) {
  alleles_[copy * samples() + sample] = kNoAllele;
  all_called_ = false;
}

// GATK and GLnexus write 0/0 where they cannot tell: with no reads, or with a quality of 0.
bool Genotypes::LacksEvidence(size_t sample, std::string_view column) const {
  bool called = false, only_reference = true;
  for (size_t at = sample; at < alleles_.size(); at += samples()) {
    called |= alleles_[at] != kNoAllele;
    only_reference &= alleles_[at] <= kReference;
  }
  if (!called) return false;
  bool has_depth = false, no_allele_has_reads = false;
  for (int place = 0; !column.empty(); ++place) {
    const std::string_view value(column.begin(), std::ranges::find(column, ':'));
    column.remove_prefix(std::min(column.size(), value.size() + 1));
    const bool is_zero =
        !value.empty() && std::ranges::all_of(value, [](char c) { return c == '0' || c == ','; });
    if (is_zero && (place == depth_key_ || (place == likelihoods_key_ && value.size() > 1) ||
                    (place == quality_key_ && only_reference)))
      return true;
    has_depth |= place == depth_key_ && value != ".";
    no_allele_has_reads |= place == allele_depths_key_ && is_zero;
  }
  return no_allele_has_reads && !has_depth;
}

void Genotypes::RemoveCallsWithoutEvidence(std::string_view line, std::span<const uint32_t> ends) {
  size_t sample = 0;
  for (size_t zero = ends[0]; (zero = FindZeroValue(line, zero)) < line.size();) {
    while (ends[columns_[sample] + 1] < zero) {
      if (++sample == samples()) return;
    }
    const size_t start = ends[columns_[sample]] + 1, end = ends[columns_[sample] + 1];
    if (zero >= start && LacksEvidence(sample, line.substr(start, end - start))) {
      RemoveCall(sample);
      ++without_evidence_;
    }
    zero = zero >= start ? end : start;
  }
}

void Genotypes::Absorb(const Genotypes& other, std::span<const uint16_t> number) {
  const size_t count = samples();
  alleles_.resize(std::max(alleles_.size(), other.alleles_.size()));
  if (phase_sets_.empty()) phase_sets_.resize(other.phase_sets_.size());
  for (size_t from = 0; from < other.alleles_.size(); ++from) {
    const uint16_t allele = number[other.alleles_[from]];
    if (allele == kNoAllele) continue;
    // Unphased alleles may have been sorted, so that both records use one place.
    const size_t sample = from % count;
    size_t to = from;
    for (size_t at = sample; alleles_[to] > kReference && at < alleles_.size(); at += count)
      to = at;
    if (alleles_[to] > kReference) continue;
    alleles_[to] = allele;
    heterozygotes_[sample] = (heterozygotes_[sample] | other.heterozygotes_[sample]) & kUnphased
                                 ? kUnphased
                                 : heterozygotes_[sample] | other.heterozygotes_[sample];
    if (!other.phase_sets_.empty() && phase_sets_[sample] == 0)
      phase_sets_[sample] = other.phase_sets_[sample];
  }
  written_ =
      std::max<uint64_t>(written_, alleles_.size() - std::ranges::count(alleles_, kNoAllele));
  all_called_ = all_phased_ = false;
}

// Nearly every call is two alleles, each a digit or a dot. Any other is left missing. Returns
// whether there is none such.
bool Genotypes::ReadUsualCalls(const VcfRecord& record, size_t alleles) {
  const std::string_view line = record.line();
  const uint32_t* const ends = record.ends().data() + VcfRecord::kFormat;
  const auto first_bytes = [&](size_t sample) {
    const size_t start = ends[columns_[sample]] + 1;
    int32_t bytes = 0;
    if (start + 3 <= line.size()) std::memcpy(&bytes, line.data() + start, sizeof bytes);
    return bytes;
  };
  const size_t count = samples();
  const auto last_digit = static_cast<int32_t>('0' + std::min<size_t>(alleles, 10) - 1);
  CallLanes unusual{}, lacking{}, unphased{};
  for (size_t next = 0; next < count; next += kCallsAtOnce) {
    const size_t at = std::min(next, count - kCallsAtOnce);
    const CallLanes bytes = {first_bytes(at),     first_bytes(at + 1), first_bytes(at + 2),
                             first_bytes(at + 3), first_bytes(at + 4), first_bytes(at + 5),
                             first_bytes(at + 6), first_bytes(at + 7)};
    const CallLanes one = bytes & 0xFF, between = bytes >> 8 & 0xFF, other = bytes >> 16 & 0xFF,
                    after = bytes >> 24;
    const CallLanes has_one = (one >= '0') & (one <= last_digit),
                    has_other = (other >= '0') & (other <= last_digit);
    const CallLanes usual = (has_one | (one == '.')) & (has_other | (other == '.')) &
                            ((between == '/') | (between == '|')) &
                            ((after == '\t') | (after == ':') | (after == '\n'));
    const CallLanes first = (one - ('0' - kReference)) & has_one & usual,
                    second = (other - ('0' - kReference)) & has_other & usual;
    const CallLanes differ = first != second, is_unphased = differ & (between == '/');
    StoreLanes(first, &alleles_[at]);
    StoreLanes(second, &alleles_[count + at]);
    StoreLanes((is_unphased & int32_t{kUnphased}) | (differ & ~is_unphased & int32_t{kPhased}),
               &heterozygotes_[at]);
    StoreLanes(usual, &is_usual_[at]);
    unusual |= ~usual;
    lacking |= ~(usual & has_one & has_other);
    unphased |= is_unphased | ~usual;
  }
  all_called_ = !AnyLane(lacking);
  all_phased_ = !AnyLane(unphased);
  return !AnyLane(unusual);
}

absl::StatusOr<bool> Genotypes::Read(const VcfRecord& record, size_t alleles) {
  const std::string_view text = record.calls();
  const std::span<const uint32_t> ends = record.ends().subspan(VcfRecord::kFormat);
  const char* const end = text.data() + text.size();
  const char* const line = record.line().data();
  const char* at = line + ends[0];
  if (const std::string_view format(text.data(), at); format != format_) ReadFormat(format);
  if (genotype_key_ < 0) return false;
  if (genotype_key_ > 0) return BadInput("GT must be the first key of the FORMAT column");

  if (ends.size() <= all_columns_) return WrongSampleCount(ends.size() - 1, all_columns_);
  if (const std::string_view rest = Trim({line + ends[all_columns_], end}); !rest.empty()) {
    return WrongSampleCount(all_columns_ + 1 + std::count(rest.begin(), rest.end(), '\t'),
                            all_columns_);
  }
  const size_t count = samples();
  const bool has_other_keys = filter_key_ >= 0 || phase_set_key_ >= 0;
  std::fill(alleles_.begin(), alleles_.end(), kNoAllele);
  phase_sets_.assign(phase_set_key_ >= 0 ? count : 0, 0);
  all_called_ = all_phased_ = false;
  const bool all_usual =
      count >= kCallsAtOnce && WithWideVectors([&] { return ReadUsualCalls(record, alleles); });
  written_ = 2 * count;
  const bool last_is_called = alleles_[count - 1] || alleles_[2 * count - 1];
  for (size_t sample = 0; sample < count && (!all_usual || has_other_keys); ++sample) {
    const char* const column = at = line + ends[columns_[sample]] + 1;
    if (is_usual_[sample]) {
      at += 3;
    } else {
      written_ -= 2;
      FARRIS_TRY(ReadCall(sample, alleles, at, end));
    }
    if (has_other_keys && *at == ':')
      ReadOtherKeys(sample, {column, line + ends[columns_[sample] + 1]});
  }
  if (is_usual_.back()) last_ploidy_ = last_is_called ? 2 : 0;
  without_evidence_ = 0;
  if (std::max({depth_key_, allele_depths_key_, quality_key_, likelihoods_key_}) > 0)
    RemoveCallsWithoutEvidence(record.line(), ends);
  return true;
}

uint64_t Genotypes::CountMissing() const {
  if (all_called_) return 0;
  return written_ - (alleles_.size() - std::count(alleles_.begin(), alleles_.end(), kNoAllele));
}

uint64_t Genotypes::CountReferenceCalls() const {
  uint64_t calls = 0;
  for (size_t sample = 0; sample < samples(); ++sample)
    calls += alleles_[sample] == kReference && heterozygotes_[sample] == 0;
  return calls;
}

uint64_t Genotypes::CountUnphased() const {
  return all_phased_ ? 0 : std::count(heterozygotes_.begin(), heterozygotes_.end(), kUnphased);
}

}  // namespace farris
