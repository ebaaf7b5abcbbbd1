#include "lib/stats/triplet_sums.h"

#include <algorithm>

namespace farris {
namespace {

// Capped at p = 0.63, a distance of about 4, so that a billion loci cannot overflow the sums.
uint32_t FixedDistance(SiteCounts sites) {
  const float compared = sites.compared;
  const float different = std::min<float>(sites.different, 0.63F * compared);
  return static_cast<int32_t>(different / (compared - different * (4.0F / 3)) *
                              static_cast<float>(HalfDistances::kUnit));
}

}  // namespace

HalfDistances::HalfDistances(const PairSummary& pair) {
  if (pair.halves[0].compared == 0 || pair.halves[1].compared == 0) return;
  known = 1;
  first = FixedDistance(pair.halves[0]);
  second = FixedDistance(pair.halves[1]);
}

void TripletSums::Shape(const Taxa& taxa) {
  panel_ = ChoosePanel(taxa);
  sides_.resize(PairCount(taxa.size()));
}

void TripletSums::Add(const PlacedLocus& placed) {
  if (placed.taxon.size() < 3) return;
  if (placed.summary.pairs.size() < sides_.size())
    std::fill(sides_.begin(), sides_.end(), HalfDistances());
  HalfDistances* const sides = sides_.data();
  placed.ForEachPair(
      [sides](size_t at, const PairSummary& pair) { sides[at] = HalfDistances(pair); });
  TripletMoments* moments = moments_.data() + placed.block_key % kBlocks * panel_.size();
  // Triples that share x and y are neighbours, so their rows are found once.
  for (const Triple *triple = panel_.data(), *end = triple + panel_.size(); triple != end;) {
    const uint16_t x = (*triple)[0], y = (*triple)[1];
    const HalfDistances *from_x = sides + PairCount(x), *from_y = sides + PairCount(y);
    const HalfDistances xy = from_x[y];
    for (; triple != end && (*triple)[1] == y && (*triple)[0] == x; ++triple, ++moments) {
      const HalfDistances &yz = from_y[(*triple)[2]], &xz = from_x[(*triple)[2]];
      if (yz.known & xz.known & xy.known) moments->Add(yz, xz, xy);
    }
  }
}

TripletSums TripletSums::Grown(const Growth& growth) const {
  TripletSums grown;
  grown.Shape(growth.taxa);
  const std::vector<Triple>& panel = grown.panel_;
  grown.moments_.resize(kBlocks * panel.size());
  size_t at = 0;
  for (size_t old = 0; old < panel_.size(); ++old) {
    Triple moved = panel_[old];
    for (uint16_t& taxon : moved) taxon = growth.moved[taxon];
    while (at < panel.size() && panel[at] < moved) ++at;
    if (at == panel.size() || panel[at] != moved) continue;
    for (int block = 0; block < kBlocks; ++block)
      grown.moments_[block * panel.size() + at] = moments(block, old);
  }
  return grown;
}

bool TripletSums::Decode(const Taxa& taxa, ByteReader& in) {
  Shape(taxa);
  moments_ = in.GetArray<TripletMoments>(kBlocks * panel_.size());
  return true;
}

}  // namespace farris
