#include "lib/estimate/distance/reduction.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "lib/base/hash.h"
#include "lib/estimate/distance/distances.h"
#include "lib/estimate/distance/sampled_pairs.h"

namespace farris {
namespace {

// Third taxa tried in a locus. More add time and little else, as they share the pair's sites.
constexpr size_t kWitnesses = 8;

constexpr float kShareUnit = 0x1p31F;

// For a pair x > y, over the picked loci and third taxa z. Integers add up in any order.
struct Picked {
  int64_t count = 0;
  int64_t to_x = 0;  // the sum of p_xz, in units of 1 / kShareUnit
  int64_t to_y = 0;

  void operator+=(const Picked& more) {
    count += more.count;
    to_x += more.to_x;
    to_y += more.to_y;
  }
  double Mean(int64_t sum) const { return static_cast<double>(sum) / kShareUnit / count; }
};

class Picker {
 public:
  Picker(const Taxa& taxa, const PairQuantiles& pair_quantiles)
      : pair_quantiles_(pair_quantiles), picked_(PairCount(taxa.size())) {}

  void Add(const SampledLocus& locus) {
    pairs_.Load(locus);
    const size_t count = pairs_.taxa().size();
    witnesses_.resize(count);
    std::iota(witnesses_.begin(), witnesses_.end(), 0);
    if (count > kWitnesses) {
      Random random(locus.hash);
      for (size_t i = 0; i < kWitnesses; ++i)
        std::swap(witnesses_[i], witnesses_[i + random.Below(count - i)]);
      witnesses_.resize(kWitnesses);
    }
    MarkFar();
    PickNear(0);
    PickNear(1);
  }

  std::vector<Picked>& picked() { return picked_; }

 private:
  // A taxon against the witnesses, in each half of the sites.
  struct Sighting {
    std::array<uint32_t, 2> far{};  // a bit for each witness
    std::array<std::array<uint32_t, kWitnesses>, 2> share{};
  };

  void MarkFar() {
    const std::vector<int>& taxa = pairs_.taxa();
    sightings_.resize(taxa.size());
    for (size_t x = 0; x < taxa.size(); ++x) {
      Sighting& sighting = sightings_[x];
      sighting.far = {};
      for (size_t w = 0; w < witnesses_.size(); ++w) {
        const size_t z = witnesses_[w];
        if (z == x) continue;
        const auto& halves = pairs_.pair(x, z).halves;
        if (halves[0].compared == 0 || halves[1].compared == 0) continue;
        const float high = pair_quantiles_.high[PairIndex(taxa[x], taxa[z])];
        for (int half = 0; half < 2; ++half) {
          const float share = static_cast<float>(halves[half].different) / halves[half].compared;
          sighting.share[half][w] = static_cast<int64_t>(share * kShareUnit);
          sighting.far[half] |= uint32_t{share >= high} << w;
        }
      }
    }
  }

  // Picks by one half, and measures on the other.
  void PickNear(int half) {
    const std::vector<int>& taxa = pairs_.taxa();
    for (size_t x = 1; x < taxa.size(); ++x) {
      if (sightings_[x].far[half] == 0) continue;
      const PairSummary* row = &pairs_.pair(x, 0);
      for (size_t y = 0; y < x; ++y) {
        uint32_t both = sightings_[x].far[half] & sightings_[y].far[half];
        const size_t at = PairCount(taxa[x]) + taxa[y];
        const SiteCounts sites = row[y].halves[half];
        const bool near = sites.different <= pair_quantiles_.low[at] * sites.compared;
        if (!((both != 0) & near & (sites.compared > 0))) continue;
        Picked picked = picked_[at];
        for (; both; both &= both - 1) {
          picked.count += 1;
          picked.to_x += sightings_[x].share[1 - half][std::countr_zero(both)];
          picked.to_y += sightings_[y].share[1 - half][std::countr_zero(both)];
        }
        picked_[at] = picked;
      }
    }
  }

  const PairQuantiles& pair_quantiles_;
  std::vector<Picked> picked_;
  SampledPairs pairs_;
  std::vector<int> witnesses_;
  std::vector<Sighting> sightings_;
};

double Dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

// Weighted least squares on the differences, by conjugate gradients. From zero, they reach the
// solution of least norm.
std::vector<double> SolveHeights(int taxa, const std::vector<Picked>& picked) {
  const auto spread = [&](auto difference) {
    std::vector<double> sums(taxa);
    const Picked* pair = picked.data();
    for (int x = 1; x < taxa; ++x) {
      for (int y = 0; y < x; ++y, ++pair) {
        if (pair->count == 0) continue;
        const double pull = pair->count * difference(x, y, *pair);
        sums[x] += pull;
        sums[y] -= pull;
      }
    }
    return sums;
  };
  std::vector<double> heights(taxa);
  std::vector<double> residual = spread([](int, int, const Picked& pair) {
    return JukesCantor(pair.Mean(pair.to_x)) - JukesCantor(pair.Mean(pair.to_y));
  });
  std::vector<double> direction = residual;
  double error = Dot(residual, residual);
  const double enough = 1e-20 * error;
  for (int step = 0; step < 200 && error > enough; ++step) {
    const std::vector<double> bent =
        spread([&](int x, int y, const Picked&) { return direction[x] - direction[y]; });
    const double curvature = Dot(direction, bent);
    if (!(curvature > 0)) break;
    for (int x = 0; x < taxa; ++x) {
      heights[x] += error / curvature * direction[x];
      residual[x] -= error / curvature * bent[x];
    }
    const double before = std::exchange(error, Dot(residual, residual));
    for (int x = 0; x < taxa; ++x) direction[x] = residual[x] + error / before * direction[x];
  }
  return heights;
}

}  // namespace

absl::StatusOr<std::vector<double>> FitHeights(const Taxa& taxa, const SamplePass& pass,
                                               const PairQuantiles& pair_quantiles) {
  std::vector<Picker> pickers;
  pickers.reserve(pass.parts());
  for (int part = 0; part < pass.parts(); ++part) pickers.emplace_back(taxa, pair_quantiles);
  FARRIS_TRY(pass.Run([&](int part, const SampledLocus& locus) { pickers[part].Add(locus); }));
  for (int part = 1; part < pass.parts(); ++part)
    AddEach(pickers[0].picked(), pickers[part].picked());
  std::vector<double> heights = SolveHeights(taxa.size(), pickers[0].picked());
  const double lowest = *std::min_element(heights.begin(), heights.end());
  for (double& height : heights) height -= lowest;
  return heights;
}

}  // namespace farris
