#include "lib/stats/triplet_sums.h"

namespace farris {
namespace {

// Release 0.1.0 wrote a larger panel. It was chosen by the same hash, so it holds today's.
constexpr size_t kFirstReleasePanelSize = TripleCount(64);

}  // namespace

void TripletSums::Shape(const Taxa& taxa) {
  panel_ = Panel(taxa);
  moments_.resize(kBlocks * panel_.size());
  distances_.resize(panel_.pairs());
}

void TripletSums::Add(const PlacedLocus& placed) {
  if (placed.taxon.size() < 3) return;
  panel_.Gather(placed, distances_);
  TripletMoments* const moments = moments_.data() + placed.block_key % kBlocks * panel_.size();
  for (size_t triple = 0; triple < panel_.size(); ++triple) {
    const auto [first, second, third] = panel_.sides(triple);
    const HalfDistances &yz = distances_[first], &xz = distances_[second], &xy = distances_[third];
    if (yz.known & xz.known & xy.known) moments[triple].Add(yz, xz, xy);
  }
}

TripletSums TripletSums::Grown(const Growth& growth) const {
  TripletSums grown;
  grown.Shape(growth.taxa);
  panel_.ForEachKept(growth, grown.panel_, [&](size_t old, size_t at) {
    for (int block = 0; block < kBlocks; ++block)
      grown.moments_[block * grown.panel_.size() + at] = moments(block, old);
  });
  return grown;
}

bool TripletSums::Decode(const Taxa& taxa, ByteReader& in) {
  Shape(taxa);
  const bool larger = in.remaining() > moments_.size() * sizeof(TripletMoments);
  const std::vector<Triple> written =
      larger ? ChoosePanel(taxa, kFirstReleasePanelSize) : panel_.triples();
  for (int block = 0; block < kBlocks; ++block) {
    for (const Triple& triple : written) {
      const auto moments = in.Get<TripletMoments>();
      if (const size_t at = panel_.Find(triple); at < panel_.size())
        moments_[block * panel_.size() + at] = moments;
    }
  }
  return true;
}

}  // namespace farris
