#include "lib/gene_tree/masking.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numbers>

#include "lib/base/wide_vectors.h"
#include "lib/gene_tree/consensus.h"
#include "lib/gene_tree/letter_sets.h"
#include "lib/locus/planes.h"

namespace farris {
namespace {

// These were chosen on simulated and published loci; bench/masking.py measures what they do.
// A share is of the conserved sites that a row knows, and evidence is a log likelihood ratio.
constexpr int kFewestMismatches = 8;
constexpr double kStrandCheckShare = 0.25;  // an aligned reversed row has 0.4 or more
constexpr double kUnrelatedRowShare = 0.6;
// By opening a gap every few dozen bases, an aligner brings an unrelated row down to 0.4 to 0.55.
constexpr double kForcedRowShare = 0.4;
constexpr int kMostBasesPerForcedGap = 80;
constexpr double kDistantRowShare = 0.25;  // what any homologous row is allowed
constexpr double kRowEvidence = 8;
constexpr double kMisalignedShare = 0.5;
constexpr double kStretchEvidence = 12;  // more than for a row, as a row has many stretches
constexpr double kRateSlack = 1.5;       // real rates vary along a row by more than chance
constexpr double kMostRowsAlike = 0.1;

// A candidate grows while two conserved sites in five differ, and 30 matches in a run end it.
constexpr int kMismatchScore = 3, kMatchPenalty = 2, kGreatestDrop = 30 * kMatchPenalty;

// The natural logarithm, to five places, by a series: maths libraries differ in the last bit.
double SeriesLog(double x) {
  const auto bits = std::bit_cast<uint64_t>(x);
  const int64_t exponent = static_cast<int64_t>(bits >> 52) - 1023;
  const auto mantissa = std::bit_cast<double>(bits - (static_cast<uint64_t>(exponent) << 52));
  const double z = (mantissa - 1) / (mantissa + 1), zz = z * z;
  return exponent * std::numbers::ln2 + z * (2 + zz * (2.0 / 3 + zz * (0.4 + zz * (2.0 / 7))));
}

// Of a binomial share above `expected`. The chance of so many is under exp(-evidence) (Chernoff).
double Evidence(Mismatches seen, double expected) {
  const double share = seen.share();
  if (share <= expected) return 0;
  const int64_t same = seen.compared - seen.different;
  return seen.different * SeriesLog(share / expected) +
         (same ? same * SeriesLog((1 - share) / (1 - expected)) : 0);
}

// Two chance mismatches in three are transversions, but most substitutions are transitions. This
// asks whether transversions are under half of the mismatches, by two standard deviations.
bool LooksLikeSubstitutions(int64_t different, int64_t transversions) {
  const int64_t excess = different - 2 * transversions;
  return excess > 0 && excess * excess > 4 * different;
}

// In a matrix of SNPs nearly every site has just two bases, and an outgroup can differ at most of
// them. An unrelated row cannot look like that: it leaves sites constant or gives them a third
// base.
bool LacksConstantSites(const Locus& locus) {
  constexpr double kLeastBiallelic = 0.85;
  const size_t words = locus.matrix().words();
  int64_t sites = 0, biallelic = 0;
  for (size_t w = 0; w < words; ++w) {
    BaseSets seen{};
    for (size_t row = 0; row < locus.rows().size(); ++row) {
      const uint64_t* at = locus.matrix().planes(row) + w;
      const BaseSets sets = SetsOf(at[kLow * words], at[kHigh * words], at[kKnown * words]);
      for (size_t base = 0; base < kBases; ++base) seen[base] |= sets[base] & at[kKnown * words];
    }
    const auto [a, g, c, t] = seen;
    sites += CountSetBits(a | g | c | t);
    biallelic += CountSetBits((a | g | c | t) & ~(a ^ g ^ c ^ t) & ~(a & g & c & t));
  }
  return biallelic > kLeastBiallelic * sites;
}

// Whether enough other taxa have much the same bases there for it to be their common inheritance.
bool IsSharedWithOthers(const Locus& locus, uint32_t row, uint32_t first, uint32_t last,
                        Mismatches with_consensus) {
  int present = 0, alike = 0;
  for (size_t other = 0; other < locus.rows().size(); ++other) {
    if (locus.rows()[other].taxon() == locus.rows()[row].taxon()) continue;
    const Mismatches pair =
        RowPair{locus.matrix().planes(row), locus.matrix().planes(other), locus.matrix().words()}
            .Count(first, last);
    if (2 * pair.compared < with_consensus.compared) continue;
    ++present;
    alike += 2 * pair.share() < with_consensus.share();
  }
  return alike > kMostRowsAlike * present;
}

// The breaks in the run of sites that two rows both know, where just one of them has a base. A
// break of a single site is left out, since that is how an ambiguous base looks.
int64_t CountIndels(const Locus& locus, uint32_t row, uint32_t other) {
  const size_t words = locus.matrix().words();
  int64_t indels = 0, unpaired = 0;
  bool started = false;
  for (size_t w = 0; w < words; ++w) {
    const uint64_t a = locus.matrix().planes(row)[kKnown * words + w],
                   b = locus.matrix().planes(other)[kKnown * words + w];
    for (uint64_t left = a | b; left; left &= left - 1) {
      const bool paired = a & b & left & -left;
      indels += paired && started && unpaired > 1;
      started |= paired;
      unpaired = paired ? 0 : unpaired + 1;
    }
  }
  return indels;
}

// A quick test that spares most rows the search for candidates. In any candidate, some run of
// kFewestMismatches lies within three times as many compared sites.
bool HasCrowdedMismatches(const RowPair& pair) {
  static_assert(kMisalignedShare >= 0.5);
  constexpr int64_t kWidestRun = 3 * (kFewestMismatches - 1);
  std::array<int64_t, kFewestMismatches> places;  // of the last few
  places.fill(-2 * kWidestRun);
  int64_t before_word = 0, narrowest = 2 * kWidestRun;
  for (size_t w = 0, next = 0; w < pair.words && narrowest > kWidestRun; ++w) {
    const uint64_t compared = pair.Compared(w);
    for (uint64_t left = pair.Different(w); left; left &= left - 1) {
      const int64_t place = before_word + CountSetBits(compared & ~left & (left - 1));
      places[next++ % places.size()] = place;
      narrowest = std::min(narrowest, place - places[next % places.size()]);
    }
    before_word += CountSetBits(compared);
  }
  return narrowest <= kWidestRun;
}

MaskedStretch WholeRow(const Locus& locus, uint32_t row, MaskReason reason) {
  const uint64_t* known = locus.matrix().planes(row) + kKnown * locus.matrix().words();
  uint32_t first = 0, last = locus.matrix().words() - 1;
  while (known[first] == 0) ++first;
  while (known[last] == 0) --last;
  return {row, first * 64 + std::countr_zero(known[first]),
          last * 64 + 63 - std::countl_zero(known[last]), reason};
}

}  // namespace

void Masker::Find(const Locus& locus, std::vector<MaskedStretch>& stretches) {
  stretches.clear();
  const uint32_t rows = locus.rows().size();
  if (rows < 3) return;
  FindConsensus(locus, consensus_);
  has_reference_ = false;
  of_all_ = {};
  of_row_.resize(rows);
  WithWideVectors([&] {
    for (uint32_t row = 0; row < rows; ++row) {
      of_row_[row] = WithConsensus(locus, row).Count(0, locus.sites() - 1);
      of_all_ = of_all_ + of_row_[row];
    }
  });
  for (uint32_t row = 0; row < rows; ++row) {
    if (of_row_[row].different < kFewestMismatches) continue;
    if (const std::optional<MaskReason> reason = JudgeWholeRow(locus, row)) {
      stretches.push_back(WholeRow(locus, row, *reason));
      continue;
    }
    const RowPair pair = WithConsensus(locus, row);
    if (!WithWideVectors([&] { return HasCrowdedMismatches(pair); })) continue;
    WithWideVectors([&] { FindCandidates(pair); });
    const double own_rate = RateOutsideCandidates(row);
    for (const Candidate& candidate : candidates_) {
      if (IsMisaligned(locus, row, candidate, own_rate))
        stretches.push_back({row, candidate.first, candidate.last, MaskReason::kMisaligned});
    }
  }
  if (!stretches.empty() && LacksConstantSites(locus)) {
    std::erase_if(stretches, [](const MaskedStretch& stretch) {
      return stretch.reason != MaskReason::kReversed;
    });
  }
}

std::optional<MaskReason> Masker::JudgeWholeRow(const Locus& locus, uint32_t row) {
  const Mismatches own = of_row_[row];
  if (own.share() < kStrandCheckShare) return std::nullopt;
  if (locus.traits().has_bases && IsReversed(locus, row)) return MaskReason::kReversed;
  const double expected = std::max(kDistantRowShare, 2 * (of_all_ - own).share());
  if (own.share() < kForcedRowShare || Evidence(own, expected) < kRowEvidence) return std::nullopt;
  const uint32_t last = locus.sites() - 1;
  if (LooksLikeSubstitutions(own.different, WithConsensus(locus, row).CountTransversions(0, last)))
    return std::nullopt;
  const bool forced =
      CountIndels(locus, row, TypicalRow()) * kMostBasesPerForcedGap >= locus.KnownSites(row) &&
      !IsSharedWithOthers(locus, row, 0, last, own);
  if (forced || own.share() >= kUnrelatedRowShare) return MaskReason::kNotHomologous;
  return std::nullopt;
}

// A long row that is near the consensus.
uint32_t Masker::TypicalRow() const {
  const auto less_typical = [](Mismatches a, Mismatches b) {
    return a.compared - 2 * a.different < b.compared - 2 * b.different;
  };
  return std::max_element(of_row_.begin(), of_row_.end(), less_typical) - of_row_.begin();
}

bool Masker::IsReversed(const Locus& locus, uint32_t row) {
  if (!has_reference_)
    strand_.SetReference(locus.matrix().planes(TypicalRow()), locus.matrix().words());
  has_reference_ = true;
  return strand_.IsReversed(locus.matrix().planes(row), locus.matrix().words());
}

// The highest-scoring stretches, by Kadane's scan. It steps from one mismatch to the next.
void Masker::FindCandidates(const RowPair& pair) {
  candidates_.clear();
  Candidate best;
  int64_t best_score = 0;
  const auto keep_best = [&] {
    if (best.mismatches.different >= kFewestMismatches &&
        best.mismatches.share() >= kMisalignedShare) {
      candidates_.push_back(best);
    }
  };
  // Conserved sites are counted from the row's start, and mismatches from the open stretch's.
  int64_t before_word = 0, before_first = 0, different = 0;
  uint32_t first = 0;
  for (size_t w = 0; w < pair.words; ++w) {
    const uint64_t compared = pair.Compared(w);
    for (uint64_t left = pair.Different(w); left; left &= left - 1) {
      const uint32_t site = w * 64 + std::countr_zero(left);
      const int64_t before = before_word + CountSetBits(compared & ~left & (left - 1));
      int64_t score =
          kMismatchScore * different - kMatchPenalty * (before - before_first - different);
      if (score <= std::max<int64_t>(0, best_score - kGreatestDrop)) {
        keep_best();
        first = site;
        before_first = before;
        different = score = best_score = 0;
      }
      ++different;
      score += kMismatchScore;
      if (score > best_score) {
        best_score = score;
        best = {first, site, {before + 1 - before_first, different}};
      }
    }
    before_word += CountSetBits(compared);
  }
  keep_best();
}

// Only clear candidates are left out, or the rest of any fast row would look slow. With few sites
// left the rate tends to 0.4, so that a row is not judged against a scrap of itself.
double Masker::RateOutsideCandidates(uint32_t row) const {
  Mismatches rest = of_row_[row] + Mismatches{10, 4};
  for (const Candidate& candidate : candidates_) {
    if (Evidence(candidate.mismatches, of_row_[row].share() / 2) >= kStretchEvidence)
      rest = rest - candidate.mismatches;
  }
  return rest.share();
}

bool Masker::IsMisaligned(const Locus& locus, uint32_t row, const Candidate& candidate,
                          double own_rate) const {
  const auto [first, last, mismatches] = candidate;
  if (Evidence(mismatches, kRateSlack * own_rate) < kStretchEvidence) return false;
  if (LooksLikeSubstitutions(mismatches.different,
                             WithConsensus(locus, row).CountTransversions(first, last))) {
    return false;
  }
  // Where the other rows evolve faster than they do elsewhere, so may this one.
  Mismatches others;
  WithWideVectors([&] {
    for (size_t other = 0; other < locus.rows().size(); ++other) {
      if (other != row)
        others = others + WithConsensus(locus, other).Count(candidate.first, candidate.last);
    }
  });
  constexpr double kSlowest = 0.01;  // keeps the ratio of two tiny rates near 1
  const double faster = (others.share() + kSlowest) / ((of_all_ - of_row_[row]).share() + kSlowest);
  const double expected = kRateSlack * std::max(own_rate * faster, others.share());
  return Evidence(mismatches, expected) >= kStretchEvidence &&
         !IsSharedWithOthers(locus, row, first, last, mismatches);
}

}  // namespace farris
