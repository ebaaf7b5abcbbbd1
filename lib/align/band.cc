#include "lib/align/band.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/align/band.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Of lanes that are not negative. Shifts within fours come first, since those across them are slow.
template <typename D>
HWY_INLINE hn::Vec<D> RunningMax([[maybe_unused]] D d, hn::Vec<D> run) {
#if HWY_TARGET != HWY_SCALAR
  run = hn::Max(run, hn::ShiftLeftLanes<1>(d, run));
  run = hn::Max(run, hn::ShiftLeftLanes<2>(d, run));
  const auto last_of_four = hn::Or(hn::Iota(d, 0), hn::Set(d, 3));
  for (int by = 4; by < static_cast<int>(hn::MaxLanes(d)); by *= 2) {
    const auto earlier = hn::Max(hn::Sub(last_of_four, hn::Set(d, by)), hn::Zero(d));
    run = hn::Max(run, hn::TableLookupLanes(run, hn::IndicesFromVec(d, earlier)));
  }
#endif
  return run;
}

// Fills the cells row by row, and gives the best score and the first row that has it. Gaps along a
// row are a running maximum of the scores on a ramp, which takes a few shuffles for each vector.
std::array<int, 2> FillBand(std::span<const BandAligner::Row> rows, const uint8_t* codes,
                            const Profile& profile, const Scoring& scoring, int column_end,
                            int32_t* cells, int32_t* gaps) {
  const hn::CappedTag<int32_t, kBandStep> d;
  const hn::Rebind<int16_t, decltype(d)> narrow;
  constexpr int kLanes = hn::MaxLanes(d);
  const auto zero = hn::Zero(d), lane = hn::Iota(d, 0), limit = hn::Set(d, column_end);
  const auto open = hn::Set(d, scoring.gap_open), extend = hn::Set(d, scoring.gap_extend);
  const auto last = hn::IndicesFromVec(d, hn::Set(d, kLanes - 1));
  const auto ramp = hn::Mul(lane, extend), toll = hn::Add(ramp, hn::Sub(open, extend));
  const auto rise = hn::Set(d, kLanes * scoring.gap_extend);
  auto best = zero, best_row = zero;

  for (size_t i = 1; i < rows.size(); ++i) {
    const BandAligner::Row& row = rows[i];
    const int32_t* above = cells + rows[i - 1].start + (row.first - rows[i - 1].first);
    const int16_t* scores = profile.of(codes[i - 1]) + row.first;
    int32_t* own = cells + row.start;
    int32_t* down = gaps + (row.first - rows[0].first);
    const int width = row.end - row.first;
    auto carried = zero, most = zero;
    own[-1] = 0;
    for (int at = 0; at < width; at += kLanes) {
      const auto gap = hn::Max(hn::Sub(hn::LoadU(d, above + at), open),
                               hn::Sub(hn::LoadU(d, down + at), extend));
      hn::StoreU(gap, d, down + at);
      const auto pair =
          hn::Add(hn::LoadU(d, above + at - 1), hn::PromoteTo(d, hn::LoadU(narrow, scores + at)));
      auto cell = hn::Max(pair, hn::Max(gap, zero));
      const auto within = RunningMax(d, hn::Add(cell, ramp));
      const auto run = hn::Max(within, carried);
      carried = hn::Sub(hn::Max(hn::TableLookupLanes(within, last), carried), rise);
      cell = hn::IfThenElseZero(hn::Lt(hn::Add(lane, hn::Set(d, row.first + at)), limit),
                                hn::Max(cell, hn::Sub(run, toll)));
      hn::StoreU(cell, d, own + at);
      most = hn::Max(most, cell);
    }
    for (int at = width; at < row.stored_end - row.first; at += kLanes)
      hn::StoreU(zero, d, own + at);
    best_row = hn::IfThenElse(hn::Gt(most, best), hn::Set(d, static_cast<int32_t>(i)), best_row);
    best = hn::Max(best, most);
  }
  const auto top = hn::MaxOfLanes(d, best);
  const auto rows_of_top = hn::IfThenElse(hn::Eq(best, top), best_row, hn::Set(d, INT32_MAX));
  return {hn::GetLane(top), hn::GetLane(hn::MinOfLanes(d, rows_of_top))};
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(FillBand);

LocalAlignment BandAligner::Align(const Codes& codes, const Profile& profile,
                                  const Scoring& scoring, const Band& band) {
  if (band.rows.empty()) return {};
  rows_.resize(band.rows.size() + 1);
  rows_[0] = {band.rows[0].first, band.rows[0].first, 0, 1};
  for (size_t i = 0; i < band.rows.size(); ++i) {
    Row& above = rows_[i];
    const int first = band.rows[i].first;
    const int wanted = std::min(std::max(band.rows[i].end, above.end), band.column_end) - first;
    const int end = first + (wanted + kBandStep - 1) / kBandStep * kBandStep;
    above.stored_end = std::max(above.end, end);
    rows_[i + 1] = {first, end, end, above.start + (above.stored_end - above.first) + 1};
  }
  const Row& last = rows_.back();
  cells_.resize(std::max(cells_.size(), last.start + (last.end - last.first) + kBandStep));
  std::fill_n(cells_.begin(), rows_[1].start, 0);
  gaps_.assign(band.column_end - rows_[0].first + kBandStep, 0);

  const std::span<const uint8_t> own = std::span(codes).subspan(band.first_letter);
  const auto [score, row] = HWY_DYNAMIC_DISPATCH(FillBand)(
      rows_, own.data(), profile, scoring, band.column_end, cells_.data(), gaps_.data());
  if (score == 0) return {};
  LocalAlignment best = {score, TraceBack(row, own, profile, scoring, score)};
  for (LetterRun& run : best.runs) run.letter += band.first_letter;
  return best;
}

int BandAligner::Cell(int row, int column) const {
  const Row& at = rows_[row];
  return column < at.first || column >= at.end ? 0 : cells_[at.start + (column - at.first)];
}

// Only the scores are kept, so each step is found again as the one that explains its cell.
LetterRuns BandAligner::TraceBack(int row, std::span<const uint8_t> codes, const Profile& profile,
                                  const Scoring& scoring, int score) const {
  int column = rows_[row].first;
  while (Cell(row, column) != score) ++column;
  LetterRuns runs;
  while (score > 0) {
    const int before = Cell(row - 1, column - 1);
    if (before + profile.of(codes[row - 1])[column] == score) {
      if (runs.empty() || runs.back().letter != row || runs.back().column != column + 1)
        runs.emplace_back();
      runs.back() = {--row, column--, runs.back().length + 1};
      score = before;
      continue;
    }
    score += scoring.gap_open;
    for (int gap = 1;; ++gap, score += scoring.gap_extend) {
      if (Cell(row, column - gap) == score) {
        column -= gap;
        break;
      }
      if (gap < row && Cell(row - gap, column) == score) {
        row -= gap;
        break;
      }
    }
  }
  std::ranges::reverse(runs);
  return runs;
}

}  // namespace farris
#endif
