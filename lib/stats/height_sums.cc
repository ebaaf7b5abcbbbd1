#include "lib/stats/height_sums.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <limits>

namespace farris {
namespace {

constexpr float kExcessUnit = 0x1p20F;
constexpr int kBinsOfOneSign = HeightSums::kBins / 2;
// The exponent of a float and the two bits after it count quarters of a doubling.
constexpr int kBitsBelowStep = 21;
constexpr int kStepOfZero = (std::bit_cast<int32_t>(kExcessUnit / 512) >> kBitsBelowStep) - 1;

int BinOfExcess(int32_t excess) {
  const int32_t bits = std::bit_cast<int32_t>(static_cast<float>(excess)) & INT32_MAX;
  const int step = std::clamp((bits >> kBitsBelowStep) - kStepOfZero, 0, kBinsOfOneSign - 1);
  return kBinsOfOneSign + (excess < 0 ? ~step : step);
}

}  // namespace

double HeightSums::LeastExcess(int bin) {
  if (bin == 0) return -std::numeric_limits<double>::infinity();
  const int step = bin - kBinsOfOneSign;
  if (step == 0) return 0;
  const auto size = std::bit_cast<float>((kStepOfZero + std::abs(step)) << kBitsBelowStep);
  return (step < 0 ? -size : size) / kExcessUnit;
}

// p / (1 - 2p/3) is within 2% of the Jukes-Cantor distance up to p = 0.3. It takes one division,
// which every processor rounds alike.
HeightSums::Halves::Halves(const PairSummary& pair) {
  if (pair.halves[0].compared == 0 || pair.halves[1].compared == 0) return;
  for (int half = 0; half < 2; ++half) {
    const int64_t compared = pair.halves[half].compared, different = pair.halves[half].different;
    share[half] = static_cast<int32_t>(static_cast<float>(different) /
                                       static_cast<float>(compared) * float{kShareUnit});
    distance[half] =
        static_cast<int32_t>(static_cast<float>(3 * different) /
                             static_cast<float>(3 * compared - 2 * different) * kExcessUnit);
  }
}

void HeightSums::Shape(const Taxa& taxa) {
  panel_ = Panel(taxa);
  bins_.resize(3 * panel_.size() * kBins);
  pairs_.resize(panel_.pairs());
}

void HeightSums::Add(const PlacedLocus& placed) {
  if (placed.taxon.size() < 3 || placed.summary.treatment.kind == DataKind::kSnps) return;
  panel_.Gather(placed, pairs_);
  // The bins are seldom in the cache. So those of a few triples are first found, in a loop that the
  // compiler can turn into vectors, then all fetched, and only then raised.
  constexpr size_t kTriplesAtOnce = 16, kAtOnce = kTriplesAtOnce * 3 * 2;
  std::array<int32_t, kAtOnce> excess, bin;
  std::array<uint32_t, kAtOnce> to_x, to_y;
  for (size_t triple = 0; triple < panel_.size();) {
    size_t count = 0;
    for (; triple < panel_.size() && count < kAtOnce; ++triple) {
      const auto [first, second, third] = panel_.sides(triple);
      const Halves a = pairs_[first], b = pairs_[second], c = pairs_[third];
      if ((a.distance[0] | b.distance[0] | c.distance[0]) < 0) continue;
      const auto note = [&](int i, const Halves& xy, const Halves& yz, const Halves& xz) {
        for (int half = 0; half < 2; ++half, ++count) {
          excess[count] = xz.distance[half] + yz.distance[half] - 2 * xy.distance[half];
          bin[count] = (3 * triple + i) * kBins;
          to_x[count] = xz.share[1 - half];
          to_y[count] = yz.share[1 - half];
        }
      };
      note(0, a, b, c);
      note(1, b, c, a);
      note(2, c, a, b);
    }
    for (size_t i = 0; i < count; ++i) bin[i] += BinOfExcess(excess[i]);
    for (size_t i = 0; i < count; ++i) __builtin_prefetch(&bins_[bin[i]], 1);
    for (size_t i = 0; i < count; ++i) bins_[bin[i]] += {1, to_x[i], to_y[i]};
  }
}

HeightSums HeightSums::Grown(const Growth& growth) const {
  HeightSums grown;
  grown.Shape(growth.taxa);
  panel_.ForEachKept(growth, grown.panel_, [&](size_t old, size_t at) {
    std::copy_n(&bins_[3 * old * kBins], 3 * kBins, &grown.bins_[3 * at * kBins]);
  });
  return grown;
}

// Most bins are empty, so each histogram is a bit for each bin and then the bins that are not.
void HeightSums::Encode(ByteWriter& out) const {
  for (size_t first = 0; first < bins_.size(); first += kBins) {
    uint64_t occupied = 0;
    for (int bin = 0; bin < kBins; ++bin)
      occupied |= uint64_t{bins_[first + bin].halves > 0} << bin;
    out.Put(occupied);
    for (; occupied; occupied &= occupied - 1) out.Put(bins_[first + std::countr_zero(occupied)]);
  }
}

bool HeightSums::Decode(const Taxa& taxa, ByteReader& in) {
  Shape(taxa);
  for (size_t first = 0; first < bins_.size(); first += kBins) {
    for (auto occupied = in.Get<uint64_t>(); occupied; occupied &= occupied - 1) {
      const Bin& bin = bins_[first + std::countr_zero(occupied)] = in.Get<Bin>();
      if (bin.halves == 0 || bin.halves > 2 * uint64_t{UINT32_MAX} ||
          std::max(bin.to_x, bin.to_y) > bin.halves * static_cast<uint64_t>(kShareUnit))
        return false;
    }
  }
  return true;
}

}  // namespace farris
