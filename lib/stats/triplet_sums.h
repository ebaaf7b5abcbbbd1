// The running statistic of triples, which serves the heights, the root and `farris triplet`. For
// each triple in the panel it has the moments of the three distances, summed in blocks of loci, and
// the bins of triplet_bins.h.
#pragma once

#include <memory>
#include <optional>

#include "lib/stats/panel.h"
#include "lib/stats/statistic.h"
#include "lib/stats/triplet_bins.h"
#include "lib/stats/triplet_moments.h"

namespace farris {

// Its distances follow the Jukes-Cantor model, as all that is done with triples takes them to.
constexpr bool SuitsTriples(const DataTraits& traits) {
  return traits.has_bases || !traits.has_sites;
}

// All that is known of one triple.
struct TripleTotals {
  TripletMoments moments;
  TripletBins::Rows bins;
  int weight = 1;  // the most that one locus counts for in the bins

  void Add(const std::array<PairSummary, 3>& sides);  // side i leaves out member i
};

class TripletSums {
 public:
  static constexpr const char* kTag = "TRIP";
  static constexpr const char* kBinsTag = "HGHT";  // a second section
  static constexpr int kBlocks = 16;

  const Panel& panel() const { return panel_; }
  TripletMoments moments(int block, size_t triple) const;
  const TripletBins& bins() const { return bins_; }
  std::optional<TripleTotals> TotalsOf(const Triple& triple) const;  // if bins() has it

  void Add(const PlacedLocus& placed);
  // The larger of two panels is kept. Each triple counts its own loci, so that is sound.
  void Prepare(const TripletSums& other);
  void Merge(const TripletSums& other);
  bool Subtract(const TripletSums& gone) {
    return most_ == gone.most_ && SubtractEach(moments_, gone.moments_) &&
           bins_.Subtract(gone.bins_);
  }
  TripletSums Grown(const Growth& growth) const;
  void Encode(ByteWriter& out) const;
  bool Decode(const Taxa& taxa, ByteReader& in);
  bool DecodeBins(ByteReader& in) { return bins_.Decode(in); }  // once it has its taxa
  size_t Memory() const {
    return panel_.Memory() + BytesOf(moments_) + bins_.Memory() + BytesOf(distances_);
  }

 private:
  // The moments of several triples, word by word, so that a locus is added to all in vectors.
  static constexpr size_t kBatchTriples = 16;
  using Words = std::array<uint64_t, sizeof(TripletMoments) / sizeof(uint64_t)>;
  using Batch = std::array<std::array<uint64_t, kBatchTriples>, std::tuple_size_v<Words>>;

  size_t batches() const { return (panel_.size() + kBatchTriples - 1) / kBatchTriples; }
  static void AddToLane(Batch& batch, size_t lane, const TripletMoments& more);
  void AddToMoments(int block, size_t triple, const TripletMoments& more);
  void AddMoments(const PlacedLocus& placed, std::span<const int> in_locus);
  void Shape(const Taxa& taxa, size_t most);
  void AddTo(TripletSums& wider) const;

  size_t most_ = kPanelSize;  // more, for sums that release 0.1.0 began
  Panel panel_;
  std::vector<Batch> moments_;  // by block, and then by triple
  TripletBins bins_;            // never of the larger panel
  int bin_weight_ = 1;
  std::vector<HalfDistances> distances_;   // scratch, by the panel's pairs
  std::shared_ptr<TripletSums> prepared_;  // a copy of the other, if its panel is the larger
};

}  // namespace farris
