#include "lib/locus/pair_kernel.h"

#include <algorithm>

#include "lib/base/pairs.h"
#include "lib/locus/locus.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/locus/pair_kernel.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/locus/tally-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// A lane holds a word of one row, so one row meets several others at once, and short loci need no
// sums across lanes. Each stretch of 120 sites gives one word to each half.
constexpr int64_t kStretch = 120;
constexpr size_t kTileStretches = kTallyAdds / 2;

HWY_INLINE uint64_t SixtyBits(const uint64_t* plane, size_t words, size_t first) {
  const size_t word = first / 64;
  const uint64_t low = word < words ? plane[word] : 0;
  const uint64_t high = word + 1 < words ? plane[word + 1] : 0;
  return low >> first % 64 | high << 1 << (63 - first % 64);
}

// Lays a tile out as [group of rows][stretch][half][plane][row in group].
HWY_INLINE void FillTile(std::span<const uint64_t* const> rows, size_t words, size_t first_site,
                         size_t stretches, size_t lanes, uint64_t* HWY_RESTRICT tile) {
  constexpr uint64_t kThrees = 0x01c71c71c71c71c7;  // bits 0-2, 6-8, ... 54-56
  for (size_t row = 0; row < rows.size(); ++row) {
    uint64_t* out = tile + row / lanes * stretches * 2 * kPlanes * lanes + row % lanes;
    for (size_t s = 0; s < stretches; ++s, out += 2 * kPlanes * lanes) {
      for (size_t plane = 0; plane < kPlanes; ++plane) {
        const uint64_t* bits = rows[row] + plane * words;
        const uint64_t a = SixtyBits(bits, words, first_site + s * kStretch);
        const uint64_t b = SixtyBits(bits, words, first_site + s * kStretch + kStretch / 2);
        out[plane * lanes] = (a & kThrees) | (b & kThrees) << 3;
        out[(kPlanes + plane) * lanes] = (a >> 3 & kThrees) | (b & kThrees << 3);
      }
    }
  }
}

void CountPairs(std::span<const uint64_t* const> rows, int64_t sites, std::vector<uint64_t>& tile,
                uint64_t* half0, uint64_t* half1, uint64_t* transversions) {
  const WordTag d;
  const size_t lanes = hn::Lanes(d);
  const size_t step = 2 * kPlanes * lanes;
  for (int64_t first = 0; first < sites; first += kTileStretches * kStretch) {
    const size_t stretches =
        std::min<size_t>(kTileStretches, (sites - first + kStretch - 1) / kStretch);
    tile.resize(std::max(tile.size(), (rows.size() / lanes + 1) * stretches * step));
    FillTile(rows, Words(sites), first, stretches, lanes, tile.data());
    for (size_t i = 1; i < rows.size(); ++i) {
      const uint64_t* own = tile.data() + i / lanes * stretches * step + i % lanes;
      const uint64_t* others = tile.data();
      for (size_t j = 0; j < i; j += lanes, others += stretches * step) {
        const auto add = [&](auto counts, uint64_t* sums) HWY_ATTR {
          uint64_t* at = sums + PairCount(i) + j;
          hn::StoreU(hn::Add(hn::LoadU(d, at), hn::IfThenElseZero(hn::FirstN(d, i - j), counts)), d,
                     at);
        };
        auto across = NoTally();
        for (size_t half = 0; half < 2; ++half) {
          auto compared = NoTally();
          auto different = NoTally();
          for (size_t at = half * kPlanes * lanes; at < stretches * step; at += step) {
            const size_t low = at + kLow * lanes, high = at + kHigh * lanes,
                         known = at + kKnown * lanes;
            const auto both = hn::And(hn::Set(d, own[known]), hn::LoadU(d, others + known));
            const auto low_flips = hn::Xor(hn::Set(d, own[low]), hn::LoadU(d, others + low));
            const auto high_flips = hn::Xor(hn::Set(d, own[high]), hn::LoadU(d, others + high));
            compared = Tally(compared, both);
            different = Tally(different, hn::And(both, hn::Or(low_flips, high_flips)));
            across = Tally(across, hn::And(both, high_flips));
          }
          add(hn::Or(Total(compared), hn::ShiftLeft<32>(Total(different))), half ? half1 : half0);
        }
        add(Total(across), transversions);
      }
    }
  }
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(CountPairs);

void PairCounts::Count(std::span<const uint64_t* const> rows, int64_t sites) {
  constexpr size_t kWidestVector = 8;  // the last store may reach this far past the end
  for (std::vector<uint64_t>* sums : {&halves_[0], &halves_[1], &transversions_}) {
    sums->assign(PairCount(rows.size()) + kWidestVector, 0);
  }
  HWY_DYNAMIC_DISPATCH(CountPairs)
  (rows, sites, tile_, halves_[0].data(), halves_[1].data(), transversions_.data());
}

}  // namespace farris
#endif
