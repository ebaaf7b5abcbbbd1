#include "lib/estimate/root/context_sites.h"

#include <algorithm>
#include <bit>

#include "lib/base/wide_vectors.h"
#include "lib/locus/planes.h"

namespace farris {
namespace {

// Taxa times sites: of the variable sites that are looked at, and of all that are passed.
constexpr int64_t kMostVariableCells = 1'500'000, kMostCells = 40'000'000;
constexpr double kLeastAgreement = 0.9;
constexpr SiteSets kFirstSite = 0x0001'0001'0001'0001;

using BaseMasks = std::array<uint64_t, kFourBases>;  // of 64 sites

// Quarter i of word j becomes quarter j of word i.
BaseMasks Transposed(BaseMasks words) {
  const auto swap = [&](int a, int b, int shift, uint64_t low_parts) {
    const uint64_t differ = (words[a] >> shift ^ words[b]) & low_parts;
    words[a] ^= differ << shift;
    words[b] ^= differ;
  };
  swap(0, 1, 16, 0x0000'FFFF'0000'FFFF);
  swap(2, 3, 16, 0x0000'FFFF'0000'FFFF);
  swap(0, 2, 32, 0x0000'0000'FFFF'FFFF);
  swap(1, 3, 32, 0x0000'0000'FFFF'FFFF);
  return words;
}

class ContextSorter {
 public:
  explicit ContextSorter(size_t taxa) : taxa_(taxa) {
    for (std::vector<SiteSets>& quarter : quarters_) quarter.resize(taxa);
  }

  // One word of a locus. Its first and last sites lack a neighbour. Returns how many sites vary.
  int Add(std::span<const uint64_t* const> rows, size_t words, size_t word) {
    const BaseMasks seen = Load(rows, words, word);
    const uint64_t variable =
        (seen[0] & seen[1]) | (seen[2] & seen[3]) | ((seen[0] | seen[1]) & (seen[2] | seen[3]));
    BaseMasks commonest, agreed;
    for (int base = 0; base < kFourBases; ++base)
      commonest[base] = agreed[base] = seen[base] & ~variable;
    for (uint64_t left = variable; left; left &= left - 1) {
      const int site = std::countr_zero(left);
      const std::array<int, kFourBases> counts = CountBases(site);
      const int most = std::max({counts[0], counts[1], counts[2], counts[3]});
      const int base = (counts[0] < most) * (1 + (counts[1] < most) * (1 + (counts[2] < most)));
      const uint64_t agree =
          most >= kLeastAgreement * (counts[0] + counts[1] + counts[2] + counts[3]);
      commonest[base] |= uint64_t{1} << site;
      agreed[base] |= agree << site;
    }
    for (int context = 0; context < kContexts; ++context) {
      const uint64_t sites = agreed[context / kFourBases] << 1 & agreed[context % kFourBases] >> 1;
      for (int base = 0; base < kFourBases; ++base)
        sorted_[context].bases[base] += std::popcount(sites & commonest[base]);
    }
    const uint64_t low = agreed[1] | agreed[3], high = agreed[2] | agreed[3],
                   any = agreed[0] | low | high;
    const auto base_at = [&](int site) { return (high >> site & 1) * 2 + (low >> site & 1); };
    for (uint64_t left = variable & any << 1 & any >> 1; left; left &= left - 1) {
      const int site = std::countr_zero(left);
      Keep(site, sorted_[base_at(site - 1) * kFourBases + base_at(site + 1)]);
    }
    return std::popcount(variable);
  }

  ContextSites Finish() {
    for (SitesOfContext& context : sorted_) {
      for (SiteSets& sets : context.blocks) sets |= ~WholeSites(sets);
    }
    return std::move(sorted_);
  }

 private:
  // Fills `quarters_`, and returns where any taxon has each base.
  BaseMasks Load(std::span<const uint64_t* const> rows, size_t words, size_t word) {
    BaseMasks seen{};
    for (size_t taxon = 0; taxon < taxa_; ++taxon) {
      BaseMasks has{};
      if (const uint64_t* const row = rows[taxon]) {
        const uint64_t low = row[kLow * words + word], high = row[kHigh * words + word];
        has = {row[kKnown * words + word] & ~(low | high), low & ~high, high & ~low, low & high};
      }
      const BaseMasks by_quarter = Transposed(has);
      for (size_t quarter = 0; quarter < quarters_.size(); ++quarter)
        quarters_[quarter][taxon] = by_quarter[quarter];
      for (int base = 0; base < kFourBases; ++base) seen[base] |= has[base];
    }
    return seen;
  }

  std::array<int, kFourBases> CountBases(int site) const {
    static_assert(kMaxTaxa <= 0xFFFF);
    SiteSets sums = 0;
    for (const SiteSets sets : quarters_[site / kSitesInSets])
      sums += sets >> site % kSitesInSets & kFirstSite;
    std::array<int, kFourBases> counts;
    for (int base = 0; base < kFourBases; ++base)
      counts[base] = sums >> kSitesInSets * base & 0xFFFF;
    return counts;
  }

  void Keep(int site, SitesOfContext& context) const {
    const int place = context.sites++ % kSitesInSets;
    if (place == 0) context.blocks.resize(context.blocks.size() + taxa_);
    SiteSets* block = &context.blocks[context.blocks.size() - taxa_];
    for (const SiteSets sets : quarters_[site / kSitesInSets])
      *block++ |= (sets >> site % kSitesInSets & kFirstSite) << place;
  }

  size_t taxa_;
  std::array<std::vector<SiteSets>, 64 / kSitesInSets> quarters_;  // of the word, by taxon
  ContextSites sorted_;
};

}  // namespace

void FindFullestRows(const SampledLocus& locus, std::span<const uint64_t*> rows) {
  locus.matrix.Prefetch();
  std::ranges::fill(rows, nullptr);
  for (size_t row = 0, best = 0; row < locus.taxa.size(); ++row) {
    if (locus.taxa[row] != locus.taxa[best] ||
        (row != best && locus.matrix.KnownSites(row) > locus.matrix.KnownSites(best)))
      best = row;
    rows[locus.taxa[row]] = locus.matrix.planes(best);
  }
}

absl::StatusOr<ContextSites> SortSitesByContext(const Sample& sample, size_t taxa,
                                                const Progress& progress) {
  ContextSorter sorter(taxa);
  std::vector<const uint64_t*> rows(taxa);
  int64_t variable_left = kMostVariableCells / taxa, words_left = kMostCells / 64 / taxa;
  const auto wants_more = [&] { return variable_left > 0 && words_left > 0; };
  for (size_t done = 0; done < sample.size() && wants_more(); ++done) {
    FARRIS_TRY(Report(progress, done, sample.size()));
    FindFullestRows(sample[done], rows);
    const size_t words = sample[done].matrix.words();
    for (size_t word = 0; word < words && wants_more(); ++word, --words_left)
      variable_left -= WithWideVectors([&] { return sorter.Add(rows, words, word); });
  }
  return sorter.Finish();
}

}  // namespace farris
