// For each triple in the panel, the moments of its three distances, summed in blocks of loci.
#pragma once

#include "lib/stats/complete_sums.h"
#include "lib/stats/panel.h"
#include "lib/stats/statistic.h"

namespace farris {

class TripletSums {
 public:
  static constexpr const char* kTag = "TRIP";
  static constexpr int kBlocks = 16;

  const std::vector<Triple>& panel() const { return panel_; }
  TripletMoments moments(int block, size_t triple) const;

  void Add(const PlacedLocus& placed);
  void Merge(const TripletSums& other);
  TripletSums Grown(const Growth& growth) const;
  void Encode(ByteWriter& out) const;
  bool Decode(const Taxa& taxa, ByteReader& in);
  size_t Memory() const {
    return BytesOf(panel_) + BytesOf(moments_) + BytesOf(sides_) + complete_.Memory();
  }

 private:
  void Shape(const Taxa& taxa);

  std::vector<Triple> panel_;
  // The sums are those of the two together, however the loci were shared out.
  Table<TripletMoments> moments_;
  CompleteSums complete_;
  std::vector<HalfDistances> sides_;  // scratch, by PairIndex
};

}  // namespace farris
