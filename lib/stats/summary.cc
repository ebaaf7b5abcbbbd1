#include "lib/stats/summary.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "lib/base/pairs.h"
#include "lib/base/table.h"
#include "lib/gene_tree/paths.h"
#include "lib/locus/allele_rows.h"
#include "lib/stats/many_samples.h"

namespace farris {
namespace {

// Each pair of pointers is a taxon's first row and the next taxon's. Taxon b is the earlier.
PairSummary Pool(const PairCounts& counts, const std::vector<uint32_t>& paths, const int* rows_a,
                 const int* rows_b) {
  PairCounts::Totals totals;
  uint64_t path = 0, in_tree = 0;
  for (int a = rows_a[0]; a < rows_a[1]; ++a) {
    const size_t first = PairCount(a) + rows_b[0], end = PairCount(a) + rows_b[1];
    counts.AddTo(totals, first, end);
    if (paths.empty()) continue;
    uint32_t run_in_tree = 0;
    for (size_t pair = first; pair < end; ++pair) {
      path += paths[pair];
      run_in_tree += paths[pair] > 0;
    }
    in_tree += run_in_tree;
  }
  const auto& [compared, different, overlapping] = totals;
  PairSummary pooled;
  const uint64_t shrink = (std::max(compared[0], compared[1]) >> 32) + 1;  // to fit 32 bits
  for (int half = 0; half < 2; ++half) {
    pooled.halves[half] = {static_cast<uint32_t>(compared[half] / shrink),
                           static_cast<uint32_t>(different[half] / shrink)};
  }
  pooled.sites = overlapping ? (compared[0] + compared[1]) / overlapping : 0;
  pooled.path = in_tree ? (path + in_tree / 2) / in_tree : 0;
  return pooled;
}

// A given tree has no sites to count, so the share that would differ is kept in fixed point.
constexpr uint32_t kWholeShare = uint32_t{1} << 20;

// The Jukes-Cantor share, 3/4 (1 - exp(-4d/3)). The exponential is a series and ten squarings, so
// that no maths library can change a merge.
double ShareThatDiffer(double distance) {
  const double x = std::min(distance, 30.0) / 0.75 / 1024;
  double unchanged = 1 - x * (1 - x / 2 * (1 - x / 3 * (1 - x / 4)));
  for (int i = 0; i < 10; ++i) unchanged *= unchanged;
  return 0.75 * (1 - unchanged);
}

PairSummary PoolPaths(const std::vector<TipPath>& paths, const int* rows_a, const int* rows_b) {
  uint64_t support = 0, pairs = 0;
  double share = 0;
  for (int a = rows_a[0]; a < rows_a[1]; ++a) {
    for (int b = rows_b[0]; b < rows_b[1]; ++b, ++pairs) {
      support += paths[PairIndex(a, b)].support;
      share += ShareThatDiffer(paths[PairIndex(a, b)].length);
    }
  }
  PairSummary pooled;
  pooled.path = support / pairs;
  if (std::isnan(share)) return pooled;
  pooled.sites = kWholeShare;
  pooled.halves.fill({kWholeShare / 2, static_cast<uint32_t>(share / pairs * kWholeShare / 2)});
  return pooled;
}

void PoolGivenTree(const RootedTree& tree, const std::vector<int>& first_row,
                   std::vector<PairSummary>& pairs) {
  const std::vector<TipPath> paths = PathsBetweenTips(tree, first_row.back());
  pairs.clear();
  for (size_t a = 1; a + 1 < first_row.size(); ++a) {
    for (size_t b = 0; b < a; ++b) pairs.push_back(PoolPaths(paths, &first_row[a], &first_row[b]));
  }
}

}  // namespace

uint64_t LocusSummary::MaskedIn(int first, int end) const {
  if (masked.empty()) return 0;
  uint64_t bases = 0;
  for (int row = first; row < end; ++row) bases += as_read.KnownSites(row) - locus.KnownSites(row);
  return bases;
}

size_t LocusSummary::Memory() const {
  return sizeof(LocusSummary) + pairs.size() * sizeof(PairSummary) + locus.Memory() +
         (family ? family->Memory() : 0);
}

void PoolIndividuals(const PairCounts& counts, const std::vector<uint32_t>& paths,
                     const std::vector<int>& first_row, std::vector<PairSummary>& pairs) {
  const int taxa = static_cast<int>(first_row.size()) - 1;
  ReserveInHugePages(pairs, PairCount(taxa));
  pairs.resize(PairCount(taxa));
  if (taxa == first_row.back()) {
    PairSummary* const out = pairs.data();
    const uint32_t* const path = paths.empty() ? nullptr : paths.data();
    for (size_t pair = 0, end = pairs.size(); pair < end; ++pair) {
      constexpr size_t kPairsAhead = 64;
      __builtin_prefetch(out + std::min(pair + kPairsAhead, end), 1);
      out[pair].halves[0] = counts.half(0, pair);
      out[pair].halves[1] = counts.half(1, pair);
      out[pair].sites = counts.whole(pair).compared;
      out[pair].path = path ? path[pair] : 0;
    }
    return;
  }
  for (int a = 1; a < taxa; ++a) {
    for (int b = 0; b < a; ++b)
      pairs[PairIndex(a, b)] = Pool(counts, paths, &first_row[a], &first_row[b]);
  }
}

size_t Summariser::MostAtOnce(size_t rows) {
  constexpr size_t kScratchBytesOfPair = 60, kMostScratchBytes = size_t{4} << 30;
  return std::max<size_t>(kMostScratchBytes / (kScratchBytesOfPair * PairCount(rows) + 1), 1);
}

void Summariser::Mask(const Locus& locus, const SummaryOptions& options) {
  const std::vector<Locus::Row>& rows = locus.rows();
  summary_.as_read = summary_.locus = locus;
  summary_.masked.clear();
  summary_.family.reset();
  summary_.treatment = {locus.kind(), options.mask && locus.traits().has_constant_sites,
                        locus.given_tree() ? uint16_t{0} : kLocusTreeMethod};
  summary_.keep_past_cap = options.keep_loci;
  summary_.first_row.clear();
  for (size_t row = 0; row < rows.size(); ++row) {
    if (row == 0 || rows[row].taxon() != rows[row - 1].taxon()) summary_.first_row.push_back(row);
  }
  summary_.first_row.push_back(rows.size());
  if (summary_.treatment.masked) masker_.Find(summary_.as_read, summary_.masked);
  if (!summary_.masked.empty()) summary_.locus = summary_.as_read.Without(summary_.masked);
}

LocusSummary Summariser::OnlyMask(const Locus& locus, const SummaryOptions& options) {
  if (IsFamily(locus)) return Summarise(locus, options);
  Mask(locus, options);
  return std::move(summary_);
}

LocusSummary Summariser::Summarise(const Locus& locus, const SummaryOptions& options) {
  Mask(locus, options);
  if (!spare_pairs_) spare_pairs_ = std::make_shared<Recycled<PairSummary>::Spare>();
  summary_.pairs.Borrow(spare_pairs_, PairCount(summary_.taxa()));
  if (const std::optional<FewSamples> few = ChooseFewSamples(locus, summary_.first_row)) {
    summary_.locus = few->locus;
    BuildTree();
    PoolIndividuals(counts_, paths_, few->first_row, summary_.pairs);
    summary_.locus = locus;
    WidenToAllSamples(*few, summary_);
    return std::move(summary_);
  }
  if (locus.given_tree()) {
    summary_.tree = *locus.given_tree();
    summary_.informative_sites = 0;
  } else {
    BuildTree();
  }
  if (summary_.taxa() < summary_.first_row.back() && IsFamily(locus)) {
    PoolOrthologs();
  } else if (locus.given_tree()) {
    PoolGivenTree(summary_.tree, summary_.first_row, summary_.pairs);
  } else {
    PoolIndividuals(counts_, paths_, summary_.first_row, summary_.pairs);
  }
  return std::move(summary_);
}

void Summariser::CountPairs(const PackedMatrix& matrix) {
  planes_.clear();
  for (size_t row = 0; row < matrix.rows(); ++row) planes_.push_back(matrix.planes(row));
  counts_.Count(planes_, matrix.sites(), PairCounts::kWithTransversions, matrix.alphabet());
}

// It leaves the counts and the paths of the locus's pairs of rows.
void Summariser::BuildTree() {
  const Locus& locus = summary_.locus;
  const std::optional<Locus> genotypes = AsGenotypes(locus);
  const Locus& for_tree = genotypes ? *genotypes : locus;
  CountPairs(for_tree.matrix());
  ReserveInHugePages(paths_, PairCount(locus.rows().size()));
  tree_.Build(for_tree, counts_, paths_);
  tree_.Export(summary_.tree);
  summary_.informative_sites = std::min<int64_t>(tree_.informative_sites(), locus.sites());
  if (genotypes) CountPairs(locus.matrix());
}

// The pieces are taken from the smallest up, so that each pair is left as the largest has it.
void Summariser::PoolOrthologs() {
  const Locus& locus = summary_.locus;
  const FamilySummary& family = summary_.family.emplace(locus, summary_.first_row, summary_.tree);
  summary_.pairs.assign(PairCount(summary_.taxa()), {});
  std::vector<PairSummary> own;
  for (auto piece = family.pieces.rbegin(); piece != family.pieces.rend(); ++piece) {
    if (locus.given_tree()) {
      PoolGivenTree(piece->tree, piece->first_row, own);
    } else {
      paths_.clear();
      if (piece->rows.size() >= 4) {
        for (const TipPath& path : PathsBetweenTips(piece->tree, piece->rows.size()))
          paths_.push_back(path.support);
      }
      CountPairs(locus.matrix().Rows(piece->rows));
      PoolIndividuals(counts_, paths_, piece->first_row, own);
    }
    for (size_t a = 1; a < piece->taxa.size(); ++a) {
      for (size_t b = 0; b < a; ++b)
        summary_.pairs[PairIndex(piece->taxa[a], piece->taxa[b])] = own[PairIndex(a, b)];
    }
  }
}

}  // namespace farris
