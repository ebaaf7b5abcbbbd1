// For each pair of taxa, a histogram over loci of p, the share of sites at which they differ.
//
// Bins are uniform in sqrt(p), kFineBins of them from 0 to 1. A pair has a fixed number of slots,
// and its bins are doubled in width until its occupied range fits them. That depends on the range
// alone, so sketches are the same in any order and merge exactly.
//
// Error bound: the square root of a quantile is within one bin's width of the exact one's. That
// width is 1 / kFineBins or, if more, at most 2 (r + 1 / kFineBins) / (slots - 1), where r is the
// range of the pair's sqrt(p).
//
// From kPanelFrom taxa, only the pairs within a panel of them have sketches. The panel is the taxa
// whose names have the lowest hashes, so one that leaves it as taxa arrive never returns.
#pragma once

#include <optional>

#include "lib/stats/statistic.h"

namespace farris {

// One pair's histogram, from its first occupied bin to its last.
struct Histogram {
  double start = 0;  // in sqrt(p)
  double width = 0;
  std::vector<uint32_t> counts;
  uint64_t loci = 0;
  double inverse_sites = 0;  // the mean over loci of 1 / sites compared

  // The p of a place counted in bins from the start.
  double ShareAt(double bins) const {
    const double root = start + bins * width;
    return root * root;
  }
  // Of the value of rank ceil(level * loci), interpolated within its bin; NaN with no loci.
  double Quantile(double level) const;
  // Replaces each level by its quantile. The levels must ascend.
  void Quantiles(std::span<double> levels) const;
};

class Sketches {
 public:
  static constexpr const char* kTag = "SKCH";
  static constexpr int kFineBins = 2048;

  static constexpr size_t kPanelFrom = 1000, kPanelTaxa = 128;

  // Empty sketches for all the pairs, however many.
  static Sketches OfEveryPair(size_t taxa);

  bool has_every_pair() const { return place_.empty(); }
  // `pair` is the state's PairIndex. One that has no sketch has no loci.
  bool Has(size_t pair) const { return SketchOf(pair).has_value(); }
  uint64_t loci(size_t pair) const;
  void Read(size_t pair, Histogram& histogram) const;
  // The pairs that have sketches are numbered from 0.
  size_t sketched() const { return heads_.size(); }
  void ReadSketch(size_t pair, Histogram& histogram) const;

  void Add(const PlacedLocus& placed);
  void Merge(const Sketches& other);
  bool Subtract(const Sketches& gone);  // false if a pair's bins might become narrower
  Sketches Grown(const Growth& growth) const;
  void Encode(ByteWriter& out) const;
  bool Decode(const Taxa& taxa, ByteReader& in);
  size_t Memory() const {
    return BytesOf(heads_) + BytesOf(levels_) + BytesOf(counts_) + BytesOf(waiting_) +
           BytesOf(place_);
  }

 private:
  static constexpr int kMostSlots = 512;

  struct Head {
    uint64_t inverse_sites = 0;  // the sum of 2^32 / sites compared
    uint32_t loci = 0;
    uint16_t low = 0;  // the occupied range, in fine bins
    uint16_t high = 0;
  };

  void Shape(size_t taxa);
  void Allocate();
  int PlaceOf(int taxon) const { return has_every_pair() ? taxon : place_[taxon]; }
  std::optional<size_t> SketchOf(size_t pair) const;
  void AddPanelPairs(const PlacedLocus& placed);
  // Bins are 2^level fine bins wide, and bin b is in slot b % slots_.
  int Level(const Head& head) const;
  size_t Slot(size_t pair, int bin) const { return pair * slots_ + (bin & (slots_ - 1)); }
  Head RoundedToBins(size_t pair) const;
  void Widen(size_t pair, int low, int high);
  void CountInHead(size_t pair, int bin, uint64_t inverse_sites);
  void Absorb(size_t pair, const Sketches& other, size_t other_pair);
  // Calls count(pair, fine bin) for each pair that the locus compares.
  template <typename Count>
  void AddToHeads(const PlacedLocus& placed, Count count);
  template <typename Visit>
  void ForEachWaiting(size_t pair, Visit visit) const;  // visit(fine bin)
  void CountWaiting(size_t pair, uint32_t* slots) const;
  void MakeRoomToWait();

  size_t taxa_ = 0;         // that have sketches
  std::vector<int> place_;  // of each of the state's taxa in the panel, or -1; empty with no panel
  int slots_ = kMostSlots;  // fewer above 128 taxa
  std::vector<Head> heads_;
  std::vector<uint8_t> levels_;  // of the heads, kept for speed
  Table<uint32_t> counts_;
  // With many taxa, raising one count of every pair is slow, since each is fetched from memory. So
  // the fine bins of the last few loci wait here, by locus and then pair, and are counted together.
  // The heads already include them.
  Table<uint16_t> waiting_;
  size_t waiting_loci_ = 0;
};

}  // namespace farris
