#include "lib/locus/allele_rows.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <utility>
#include <vector>

namespace farris {
namespace {

constexpr char kPhasedMark = '|', kUnphasedMark = '/';

// The rows of one unphased sample, in the order of their copies, or else one row.
using SampleRows = std::vector<size_t>;

struct UnphasedRow {
  std::string_view sample;  // empty if the row is not one
  size_t copy = 0;
};

UnphasedRow ParseUnphasedRow(std::string_view name) {
  const size_t mark = name.rfind(kUnphasedMark);
  if (mark == std::string_view::npos) return {};
  UnphasedRow row{name.substr(0, mark)};
  const char* const end = name.data() + name.size();
  const auto parsed = std::from_chars(name.data() + mark + 1, end, row.copy);
  return parsed.ec == std::errc() && parsed.ptr == end ? row : UnphasedRow();
}

std::vector<SampleRows> GroupRows(const Locus& snps) {
  const auto parsed = [&](size_t row) { return ParseUnphasedRow(snps.rows()[row].name); };
  std::vector<SampleRows> samples;
  std::string_view last;
  for (size_t row = 0; row < snps.rows().size(); ++row) {
    const std::string_view sample = parsed(row).sample;
    if (sample.empty() || sample != last) samples.emplace_back();
    samples.back().push_back(row);
    last = sample;
  }
  for (SampleRows& rows : samples) {
    std::sort(rows.begin(), rows.end(), [&](size_t a, size_t b) {
      return std::pair(parsed(a).copy, a) < std::pair(parsed(b).copy, b);
    });
  }
  return samples;
}

// Sets, from bit `first` of `to`, the bits that are set in `words` words of `from`.
void PasteBits(const uint64_t* from, size_t words, size_t first, uint64_t* to) {
  to += first / 64;
  for (size_t word = 0; word < words; ++word) {
    to[word] |= from[word] << first % 64;
    const uint64_t carried = first % 64 ? from[word] >> (64 - first % 64) : 0;
    if (carried) to[word + 1] |= carried;
  }
}

}  // namespace

void NameAlleleRow(std::string_view sample, bool phased, size_t copy, std::string& name) {
  name = sample;
  name += phased ? kPhasedMark : kUnphasedMark;
  name += std::to_string(copy + 1);
}

std::optional<Locus> AsGenotypes(const Locus& snps) {
  if (snps.kind() != DataKind::kSnps) return std::nullopt;
  const auto is_unphased = [](const Locus::Row& row) {
    return !ParseUnphasedRow(row.name).sample.empty();
  };
  if (std::none_of(snps.rows().begin(), snps.rows().end(), is_unphased)) return std::nullopt;
  const std::vector<SampleRows> samples = GroupRows(snps);
  size_t ploidy = 1;
  for (const SampleRows& rows : samples) ploidy = std::max(ploidy, rows.size());
  const int64_t sites = snps.sites() * static_cast<int64_t>(ploidy);
  const size_t words = Words(sites);

  std::vector<Locus::Row> rows = snps.rows();
  std::vector<uint64_t> planes(samples.size() * kPlanes * words);
  for (size_t sample = 0; sample < samples.size(); ++sample) {
    const SampleRows& own = samples[sample];
    const size_t offset = sample * kPlanes * words;
    for (const size_t row : own) rows[row].offset = offset;
    for (size_t copy = 0; copy < ploidy; ++copy) {
      const uint64_t* const from = snps.planes(own[copy * own.size() / ploidy]);
      for (const Plane plane : {kLow, kHigh, kKnown}) {
        PasteBits(from + plane * snps.words(), snps.words(), copy * snps.sites(),
                  &planes[offset + plane * words]);
      }
    }
  }
  Locus genotypes(std::move(rows), sites, std::move(planes));
  genotypes.set_snps();
  return genotypes;
}

}  // namespace farris
