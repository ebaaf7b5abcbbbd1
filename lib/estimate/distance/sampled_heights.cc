#include "lib/estimate/distance/sampled_heights.h"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "lib/base/hash.h"
#include "lib/estimate/distance/distances.h"
#include "lib/estimate/distance/sampled_pairs.h"

namespace farris {
namespace {

// Third taxa tried in a locus. More add time and little else, as they share the pair's sites.
constexpr size_t kWitnesses = 8;
// Taxa used in a locus. The time grows with their square, and the precision only with their number.
constexpr size_t kMostTaxaPicked = 160;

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

void KeepAtRandom(size_t most, std::vector<int>& items, Random& random) {
  if (items.size() <= most) return;
  for (size_t i = 0; i < most; ++i) std::swap(items[i], items[i + random.Below(items.size() - i)]);
  items.resize(most);
}

class Picker {
 public:
  Picker(size_t taxa, const PairQuantiles& pair_quantiles)
      : pair_quantiles_(pair_quantiles), picked_(PairCount(taxa)) {}

  void Add(const SampledLocus& locus) {
    Random random(locus.hash);
    taxa_.assign(locus.taxa.begin(), locus.taxa.end());
    taxa_.erase(std::unique(taxa_.begin(), taxa_.end()), taxa_.end());
    KeepAtRandom(kMostTaxaPicked, taxa_, random);
    std::sort(taxa_.begin(), taxa_.end());
    pairs_.Load(locus, taxa_);
    witnesses_.resize(taxa_.size());
    std::iota(witnesses_.begin(), witnesses_.end(), 0);
    KeepAtRandom(kWitnesses, witnesses_, random);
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
  std::vector<int> taxa_, witnesses_;
  std::vector<Sighting> sightings_;
};

}  // namespace

absl::StatusOr<std::vector<HeightDifference>> SampleHeightDifferences(
    size_t taxa, const SamplePass& pass, const PairQuantiles& pair_quantiles) {
  std::vector<Picker> pickers;
  pickers.reserve(pass.parts());
  for (int part = 0; part < pass.parts(); ++part) pickers.emplace_back(taxa, pair_quantiles);
  FARRIS_TRY(pass.Run([&](int part, const SampledLocus& locus) { pickers[part].Add(locus); }));
  for (int part = 1; part < pass.parts(); ++part)
    AddEach(pickers[0].picked(), pickers[part].picked());
  std::vector<HeightDifference> differences;
  const Picked* pair = pickers[0].picked().data();
  for (int x = 1; x < static_cast<int>(taxa); ++x) {
    for (int y = 0; y < x; ++y, ++pair) {
      if (pair->count == 0) continue;
      differences.push_back(
          {x, y, JukesCantor(pair->Mean(pair->to_x)) - JukesCantor(pair->Mean(pair->to_y)),
           static_cast<double>(pair->count)});
    }
  }
  return differences;
}

}  // namespace farris
