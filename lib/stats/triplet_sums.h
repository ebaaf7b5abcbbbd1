// For each triple in the panel, the moments of its three distances, summed in blocks of loci.
#pragma once

#include "lib/stats/panel.h"
#include "lib/stats/statistic.h"
#include "lib/stats/triplet_moments.h"

namespace farris {

class TripletSums {
 public:
  static constexpr const char* kTag = "TRIP";
  static constexpr int kBlocks = 16;

  const Panel& panel() const { return panel_; }
  const TripletMoments& moments(int block, size_t triple) const {
    return moments_[block * panel_.size() + triple];
  }

  void Add(const PlacedLocus& placed);
  void Merge(const TripletSums& other) { AddEach(moments_, other.moments_); }
  TripletSums Grown(const Growth& growth) const;
  void Encode(ByteWriter& out) const { out.PutArray(moments_.data(), moments_.size()); }
  bool Decode(const Taxa& taxa, ByteReader& in);
  size_t Memory() const { return panel_.Memory() + BytesOf(moments_) + BytesOf(distances_); }

 private:
  void Shape(const Taxa& taxa);

  Panel panel_;
  std::vector<TripletMoments> moments_;
  std::vector<HalfDistances> distances_;  // scratch, by the panel's pairs
};

}  // namespace farris
