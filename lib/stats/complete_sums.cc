#include "lib/stats/complete_sums.h"

#include "lib/stats/statistic.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/stats/complete_sums.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

void AddCrossProducts(size_t taxa, size_t triples, const uint64_t* first, const uint64_t* second,
                      uint64_t* cross) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<uint64_t, 4> d;
  const auto times = [](auto a, auto b) HWY_ATTR {
#if HWY_TARGET == HWY_SCALAR
    return hn::Mul(a, b);
#else
    const hn::Repartition<uint32_t, decltype(d)> halves;
    return hn::MulEven(hn::BitCast(halves, a), hn::BitCast(halves, b));
#endif
  };
  for (size_t x = 2; x < taxa; ++x) {
    for (size_t y = 1; y < x; cross += y++) {
      const size_t from_x = PairCount(x), from_y = PairCount(y);
      const auto xy1 = hn::Set(d, first[from_x + y]), xy2 = hn::Set(d, second[from_x + y]);
      for (size_t z = 0; z < y; z += hn::Lanes(d)) {
        const auto in_run = hn::FirstN(d, y - z);
        const auto load = [&](const uint64_t* at)
                              HWY_ATTR { return hn::IfThenElseZero(in_run, hn::LoadU(d, at + z)); };
        const auto xz1 = load(first + from_x), xz2 = load(second + from_x),
                   yz1 = load(first + from_y), yz2 = load(second + from_y);
        const auto add = [&](size_t side, auto a, auto b) HWY_ATTR {
          uint64_t* at = cross + side * triples + z;
          hn::StoreU(hn::Add(hn::LoadU(d, at), hn::Add(a, b)), d, at);
        };
        add(0, times(xz1, xy2), times(xz2, xy1));
        add(1, times(yz1, xy2), times(yz2, xy1));
        add(2, times(yz1, xz2), times(yz2, xz1));
      }
    }
  }
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {
namespace {
constexpr size_t kOverhang = 4;  // a vector may reach past the last run
}  // namespace

HWY_EXPORT(AddCrossProducts);

CompleteSums::CompleteSums(int taxa, int blocks)
    : taxa_(taxa),
      pairs_(PairCount(taxa)),
      triples_(pairs_ * (taxa - 2) / 3),
      loci_(blocks),
      sum_(blocks * pairs_),
      square_(sum_),
      cross_(blocks * 3 * triples_ + kOverhang),
      first_(pairs_ + kOverhang),
      second_(first_) {}

void CompleteSums::Add(int block, std::span<const HalfDistances> sides) {
  ++loci_[block];
  for (size_t pair = 0; pair < sides.size(); ++pair) {
    const uint64_t first = first_[pair] = sides[pair].first,
                   second = second_[pair] = sides[pair].second;
    sum_[block * sides.size() + pair] += first + second;
    square_[block * sides.size() + pair] += first * second;
  }
  HWY_DYNAMIC_DISPATCH(AddCrossProducts)
  (taxa_, triples_, first_.data(), second_.data(), &cross_[block * 3 * triples_]);
}

void CompleteSums::Merge(const CompleteSums& other) {
  for (const auto sums :
       {&CompleteSums::loci_, &CompleteSums::sum_, &CompleteSums::square_, &CompleteSums::cross_}) {
    AddEach(this->*sums, other.*sums);
  }
}

void CompleteSums::AddTo(TripletMoments& moments, int block, size_t index,
                         const Triple& triple) const {
  if (empty() || loci_[block] == 0) return;
  moments.loci += loci_[block];
  for (int side = 0; side < 3; ++side) {
    const size_t pair = block * pairs_ + PairIndex(triple[(side + 1) % 3], triple[(side + 2) % 3]);
    moments.sum[side] += sum_[pair];
    moments.square[side] += square_[pair];
    moments.cross[side] += cross_[(block * 3 + side) * triples_ + index];
  }
}

size_t CompleteSums::Memory() const {
  return 2 * BytesOf(sum_) + BytesOf(cross_) + 2 * BytesOf(first_);
}

}  // namespace farris
#endif
