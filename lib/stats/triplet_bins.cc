#include "lib/stats/triplet_bins.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <limits>
#include <utility>

#include "lib/base/hash.h"
#include "lib/base/wide_vectors.h"

namespace farris {
namespace {

constexpr float kExcessUnit = 0x1p20F;
constexpr int kBinsOfOneSign = TripletBins::kBins / 2;
// The exponent of a float and the two bits after it count quarters of a doubling.
constexpr int kBitsBelowStep = 21;
constexpr int kStepOfZero = (std::bit_cast<int32_t>(kExcessUnit / 512) >> kBitsBelowStep) - 1;

int BinOfExcess(int32_t excess) {
  const int32_t bits = std::bit_cast<int32_t>(static_cast<float>(excess)) & INT32_MAX;
  const int step = std::clamp((bits >> kBitsBelowStep) - kStepOfZero, 0, kBinsOfOneSign - 1);
  return kBinsOfOneSign + (excess < 0 ? ~step : step);
}

// One pair in one locus, by half of the sites.
struct Halves {
  explicit Halves(const PairSummary& pair) {
    using Four = float __attribute__((vector_size(16)));
    const auto [first, second] = pair.halves;
    if (first.compared == 0 || second.compared == 0) return;
    const float d0 = first.different, d1 = second.different, c0 = first.compared,
                c1 = second.compared;
    constexpr auto kUnit = static_cast<float>(TripletBins::kShareUnit);
    const Four ratios =
        Four{d0, d1, d0, d1} /
        (Four{c0, c1, c0, c1} - Four{d0, d1, d0, d1} * Four{0, 0, 2.0F / 3, 2.0F / 3}) *
        Four{kUnit, kUnit, kExcessUnit, kExcessUnit};
    share = {static_cast<int32_t>(ratios[0]), static_cast<int32_t>(ratios[1])};
    distance = {static_cast<int32_t>(ratios[2]), static_cast<int32_t>(ratios[3])};
  }

  std::array<int32_t, 2> distance{-1, -1};  // negative unless both halves have sites
  std::array<int32_t, 2> share{};
};

}  // namespace

double TripletBins::LeastExcess(int bin) {
  if (bin == 0) return -std::numeric_limits<double>::infinity();
  const int step = bin - kBinsOfOneSign;
  if (step == 0) return 0;
  const auto size = std::bit_cast<float>((kStepOfZero + std::abs(step)) << kBitsBelowStep);
  return (step < 0 ? -size : size) / kExcessUnit;
}

int TripletBins::WeightOf(size_t taxa_in_locus) {
  constexpr size_t kTriplesToVisit = kPanelSize / kLots;
  int weight = 1;
  while (weight < kLots && TripleCount(taxa_in_locus) > weight * kTriplesToVisit) weight *= 2;
  return weight;
}

void TripletBins::AddTo(Rows& rows, const std::array<PairSummary, 3>& sides) {
  const std::array halves = {Halves(sides[0]), Halves(sides[1]), Halves(sides[2])};
  if ((halves[0].distance[0] | halves[1].distance[0] | halves[2].distance[0]) < 0) return;
  for (int i = 0; i < 3; ++i) {
    const Halves &xy = halves[i], &yz = halves[(i + 1) % 3], &xz = halves[(i + 2) % 3];
    for (int half = 0; half < 2; ++half) {
      rows[i][BinOfExcess(xz.distance[half] + yz.distance[half] - 2 * xy.distance[half])] +=
          {1, static_cast<uint64_t>(xz.share[1 - half]), static_cast<uint64_t>(yz.share[1 - half])};
    }
  }
}

TripletBins::TripletBins(const Taxa& taxa, std::vector<Triple> triples)
    : triples_(std::move(triples)), bins_(3 * triples_.size() * kBins) {
  std::array<std::vector<uint16_t>, kLots> lots;
  for (size_t triple = 0; triple < triples_.size(); ++triple) {
    uint64_t hash = 0;
    for (const uint16_t taxon : triples_[triple]) hash += HashText(taxa[taxon]);
    lots[Scatter(hash) % kLots].push_back(triple);
  }
  for (int lot = 0; lot < kLots; ++lot) {
    by_lot_.insert(by_lot_.end(), lots[lot].begin(), lots[lot].end());
    lot_start_[lot + 1] = by_lot_.size();
  }
}

TripletBins::Rows TripletBins::rows(size_t triple) const {
  Rows rows;
  for (int i = 0; i < 3; ++i) std::copy_n(&bins_[(3 * triple + i) * kBins], kBins, rows[i].begin());
  return rows;
}

void TripletBins::Add(const PlacedLocus& placed, std::span<const int> in_locus) {
  WithWideVectors([&] { AddLots(placed, in_locus); });
}

void TripletBins::AddLots(const PlacedLocus& placed, std::span<const int> in_locus) {
  const uint64_t weight = WeightOf(placed.taxon.size());
  const size_t lots = kLots / weight, first_lot = placed.key % weight * lots;
  const size_t end = lot_start_[first_lot + lots];
  const auto halves_of = [&](int a, int b) {
    return Halves(placed.summary.pairs[PairCount(a) + b]);
  };
  // The bins are seldom in the cache. So those of a few triples are first found, in a loop that the
  // compiler can turn into vectors, then asked for, and raised only after the next few are found.
  constexpr size_t kTriplesAtOnce = 16, kAtOnce = kTriplesAtOnce * 3 * 2;
  struct Found {
    size_t count = 0;
    std::array<int32_t, kAtOnce> bin;
    std::array<uint32_t, kAtOnce> to_x, to_y;
  };
  const auto raise = [&](const Found& found) {
    for (size_t i = 0; i < found.count; ++i)
      bins_[found.bin[i]] += {weight, weight * found.to_x[i], weight * found.to_y[i]};
  };
  std::array<Found, 2> turns;
  std::array<int32_t, kAtOnce> excess;
  int turn = 0;
  for (size_t next = lot_start_[first_lot]; next < end; turn ^= 1) {
    Found& found = turns[turn];
    size_t count = 0;
    for (; next < end && count < kAtOnce; ++next) {
      const size_t triple = by_lot_[next];
      const Triple& members = triples_[triple];
      const int first = in_locus[members[0]], second = in_locus[members[1]],
                third = in_locus[members[2]];
      if ((first | second | third) < 0) continue;
      const Halves a = halves_of(second, third), b = halves_of(first, third),
                   c = halves_of(first, second);
      if ((a.distance[0] | b.distance[0] | c.distance[0]) < 0) continue;
      const auto note = [&](int i, const Halves& xy, const Halves& yz, const Halves& xz) {
        for (int half = 0; half < 2; ++half, ++count) {
          excess[count] = xz.distance[half] + yz.distance[half] - 2 * xy.distance[half];
          found.bin[count] = (3 * triple + i) * kBins;
          found.to_x[count] = xz.share[1 - half];
          found.to_y[count] = yz.share[1 - half];
        }
      };
      note(0, a, b, c);
      note(1, b, c, a);
      note(2, c, a, b);
    }
    found.count = count;
    for (size_t i = 0; i < count; ++i) found.bin[i] += BinOfExcess(excess[i]);
    for (size_t i = 0; i < count; ++i) {
      __builtin_prefetch(&bins_[found.bin[i]].halves, 1);
      __builtin_prefetch(&bins_[found.bin[i]].to_y, 1);  // it may be in the next line
    }
    raise(turns[turn ^ 1]);
  }
  raise(turns[turn ^ 1]);
}

void TripletBins::CopyKept(const Growth& growth, TripletBins& grown) const {
  for (size_t old = 0; old < triples_.size(); ++old) {
    Triple moved = triples_[old];
    for (uint16_t& taxon : moved) taxon = growth.moved[taxon];
    const auto found = std::ranges::lower_bound(grown.triples_, moved);
    if (found == grown.triples_.end() || *found != moved) continue;
    std::copy_n(&bins_[3 * old * kBins], 3 * kBins,
                &grown.bins_[3 * (found - grown.triples_.begin()) * kBins]);
  }
}

// Most bins are empty, so each histogram is a bit for each bin and then the bins that are not.
void TripletBins::Encode(ByteWriter& out) const {
  for (size_t first = 0; first < bins_.size(); first += kBins) {
    uint64_t occupied = 0;
    for (int bin = 0; bin < kBins; ++bin)
      occupied |= uint64_t{bins_[first + bin].halves > 0} << bin;
    out.Put(occupied);
    for (; occupied; occupied &= occupied - 1) out.Put(bins_[first + std::countr_zero(occupied)]);
  }
}

bool TripletBins::Decode(ByteReader& in) {
  for (size_t first = 0; first < bins_.size(); first += kBins) {
    for (auto occupied = in.Get<uint64_t>(); occupied; occupied &= occupied - 1) {
      const Bin& bin = bins_[first + std::countr_zero(occupied)] = in.Get<Bin>();
      if (bin.halves == 0 || bin.halves > 2 * uint64_t{UINT32_MAX} * kLots ||
          std::max(bin.to_x, bin.to_y) > bin.halves * static_cast<uint64_t>(kShareUnit))
        return false;
    }
  }
  return true;
}

}  // namespace farris
