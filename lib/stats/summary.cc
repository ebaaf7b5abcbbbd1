#include "lib/stats/summary.h"

#include <algorithm>

#include "lib/base/pairs.h"

namespace farris {
namespace {

PairSummary Pool(const PairCounts& counts, const std::vector<uint32_t>& paths, const int* rows_a,
                 const int* rows_b) {
  std::array<uint64_t, 2> compared{}, different{};
  uint64_t overlapping = 0, path = 0, in_tree = 0;
  for (int a = rows_a[0]; a < rows_a[1]; ++a) {
    for (int b = rows_b[0]; b < rows_b[1]; ++b) {
      const size_t pair = PairIndex(a, b);
      for (int half = 0; half < 2; ++half) {
        compared[half] += counts.half(half, pair).compared;
        different[half] += counts.half(half, pair).different;
      }
      overlapping += counts.whole(pair).compared > 0;
      if (paths.empty()) continue;
      path += paths[pair];
      in_tree += paths[pair] > 0;
    }
  }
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

}  // namespace

void PoolIndividuals(const PairCounts& counts, const std::vector<uint32_t>& paths,
                     const std::vector<int>& first_row, std::vector<PairSummary>& pairs) {
  const int taxa = static_cast<int>(first_row.size()) - 1;
  pairs.resize(PairCount(taxa));
  if (taxa == first_row.back()) {
    PairSummary* const out = pairs.data();
    const uint32_t* const path = paths.empty() ? nullptr : paths.data();
    for (size_t pair = 0, end = pairs.size(); pair < end; ++pair) {
      const SiteCounts first = counts.half(0, pair), second = counts.half(1, pair);
      out[pair] = {{first, second}, first.compared + second.compared, path ? path[pair] : 0};
    }
    return;
  }
  for (int a = 1; a < taxa; ++a) {
    for (int b = 0; b < a; ++b)
      pairs[PairIndex(a, b)] = Pool(counts, paths, &first_row[a], &first_row[b]);
  }
}

const LocusSummary& Summariser::Summarise(const Locus& locus) {
  const std::vector<Locus::Row>& rows = locus.rows();
  summary_.locus = &locus;
  summary_.first_row.clear();
  planes_.clear();
  for (size_t row = 0; row < rows.size(); ++row) {
    planes_.push_back(locus.planes(row));
    if (row == 0 || rows[row].taxon() != rows[row - 1].taxon()) summary_.first_row.push_back(row);
  }
  summary_.first_row.push_back(rows.size());
  counts_.Count(planes_, locus.sites());
  tree_.Build(locus, counts_, paths_);
  PoolIndividuals(counts_, paths_, summary_.first_row, summary_.pairs);
  return summary_;
}

}  // namespace farris
