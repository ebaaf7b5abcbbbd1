#include "lib/stats/triplet_sums.h"

#include <algorithm>

namespace farris {

TripletMoments TripletSums::moments(int block, size_t triple) const {
  TripletMoments sums = moments_[block * panel_.size() + triple];
  complete_.AddTo(sums, block, triple, panel_[triple]);
  return sums;
}

void TripletSums::Shape(const Taxa& taxa) {
  panel_ = ChoosePanel(taxa);
  sides_.resize(PairCount(taxa.size()));
  if (taxa.size() >= 3 && taxa.size() <= kFullPanelTaxa)
    complete_ = CompleteSums(taxa.size(), kBlocks);
}

void TripletSums::Add(const PlacedLocus& placed) {
  if (placed.taxon.size() < 3) return;
  if (placed.summary.pairs.size() < sides_.size())
    std::fill(sides_.begin(), sides_.end(), HalfDistances());
  HalfDistances* const sides = sides_.data();
  placed.ForEachPair(
      [sides](size_t at, const PairSummary& pair) { sides[at] = HalfDistances(pair); });
  const int block = placed.block_key % kBlocks;
  if (!complete_.empty() && std::all_of(sides_.begin(), sides_.end(),
                                        [](const HalfDistances& side) { return side.known; })) {
    complete_.Add(block, sides_);
    return;
  }
  TripletMoments* moments = moments_.data() + block * panel_.size();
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

void TripletSums::Merge(const TripletSums& other) {
  AddEach(moments_, other.moments_);
  complete_.Merge(other.complete_);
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

void TripletSums::Encode(ByteWriter& out) const {
  out.bytes().reserve(out.bytes().size() + moments_.size() * sizeof(TripletMoments));
  for (int block = 0; block < kBlocks; ++block) {
    for (size_t triple = 0; triple < panel_.size(); ++triple) out.Put(moments(block, triple));
  }
}

bool TripletSums::Decode(const Taxa& taxa, ByteReader& in) {
  Shape(taxa);
  moments_ = in.GetTable<TripletMoments>(kBlocks * panel_.size());
  return true;
}

}  // namespace farris
