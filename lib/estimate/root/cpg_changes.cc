#include "lib/estimate/root/cpg_changes.h"

#include <bit>

namespace farris {
namespace {

// Edges times words of 64 sites. Past this, the error is in parsimony and not in the counts.
constexpr int64_t kMostEdgeWords = 2'000'000;

enum Nucleotide { kA, kG, kC, kT };  // the complement of i is 3 - i

// For 64 sites, whether each base is possible.
struct PossibleBases {
  std::array<uint64_t, 4> has = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};

  uint64_t Any() const { return has[kA] | has[kG] | has[kC] | has[kT]; }
  uint64_t OnlyOne() const {
    return (has[kA] ^ has[kG] ^ has[kC] ^ has[kT]) & ~(has[kA] & has[kG]) & ~(has[kC] & has[kT]);
  }
  int BaseAt(int site) const {
    return static_cast<int>(((has[kG] | has[kT]) >> site & 1) | ((has[kC] | has[kT]) >> site & 1)
                                                                    << 1);
  }
};

PossibleBases SetsOfRow(const uint64_t* planes, size_t words, size_t word) {
  const uint64_t low = planes[kLow * words + word], high = planes[kHigh * words + word],
                 missing = ~planes[kKnown * words + word];
  return {
      {~(high | low), (~high & low) | missing, (high & ~low) | missing, (high & low) | missing}};
}

PossibleBases CommonBases(const PossibleBases& a, const PossibleBases& b) {
  PossibleBases common;
  for (int base = 0; base < 4; ++base) common.has[base] = a.has[base] & b.has[base];
  return common;
}

PossibleBases FitchStep(const PossibleBases& a, const PossibleBases& b) {
  PossibleBases sets = CommonBases(a, b);
  const uint64_t none = ~sets.Any();
  for (int base = 0; base < 4; ++base) sets.has[base] |= none & (a.has[base] | b.has[base]);
  return sets;
}

// The first and last of the 64 sites lack a neighbour, and are passed over.
void CountOnEdge(const PossibleBases& above, const PossibleBases& below, ChangeCounts& counts) {
  const PossibleBases common = CommonBases(above, below);
  if (common.Any() == UINT64_MAX) return;
  const uint64_t steady = common.OnlyOne();
  const uint64_t changed =
      ~common.Any() & above.OnlyOne() & below.OnlyOne() & steady << 1 & steady >> 1;
  for (uint64_t sites = changed & common.has[kG] >> 1; sites; sites &= sites - 1) {
    const int site = std::countr_zero(sites);
    ++counts[above.BaseAt(site)][below.BaseAt(site)];
  }
  for (uint64_t sites = changed & common.has[kC] << 1; sites; sites &= sites - 1) {
    const int site = std::countr_zero(sites);
    ++counts[3 - above.BaseAt(site)][3 - below.BaseAt(site)];
  }
}

// By taxon; null for one that the locus lacks.
std::vector<const uint64_t*> FullestRows(const SampledLocus& locus, int taxa) {
  std::vector<const uint64_t*> rows(taxa);
  for (size_t row = 0; row < locus.taxa.size(); ++row) {
    const uint64_t*& best = rows[locus.taxa[row]];
    if (!best || CountKnown(locus.planes(row), locus.words()) > CountKnown(best, locus.words()))
      best = locus.planes(row);
  }
  return rows;
}

}  // namespace

absl::StatusOr<std::vector<ChangeCounts>> CountCpgChanges(const Subtrees& subtrees,
                                                          const Sample& sample,
                                                          const Progress& progress) {
  const int taxa = subtrees[Subtrees::Below(1)].taxa + subtrees[Subtrees::Above(1)].taxa;
  std::vector<ChangeCounts> counts(subtrees.edges());
  std::vector<PossibleBases> sets(subtrees.size());
  int64_t words_left = kMostEdgeWords / subtrees.edges();
  for (size_t done = 0; done < sample.size() && words_left > 0; ++done) {
    FARRIS_TRY(Report(progress, done, sample.size()));
    const SampledLocus& locus = sample[done];
    const std::vector<const uint64_t*> rows = FullestRows(locus, taxa);
    for (size_t word = 0; word < locus.words() && words_left > 0; ++word, --words_left) {
      for (const int at : subtrees.order()) {
        const Subtree& subtree = subtrees[at];
        if (!subtree.IsLeaf()) {
          sets[at] = FitchStep(sets[subtree.halves[0]], sets[subtree.halves[1]]);
        } else {
          const uint64_t* const row = rows[subtree.leaf];
          sets[at] = row ? SetsOfRow(row, locus.words(), word) : PossibleBases();
        }
      }
      for (int edge = 1; edge < subtrees.edges(); ++edge)
        CountOnEdge(sets[Subtrees::Above(edge)], sets[Subtrees::Below(edge)], counts[edge]);
    }
  }
  return counts;
}

}  // namespace farris
