// The part of the triplet sums that tells the loci of one gene tree from those of the others.
//
// In a locus where x and y are sisters and z is their outgroup, d_xz - d_yz is the height of x less
// that of y. Those are the loci in which the excess d_xz + d_yz - 2 d_xy is above a threshold. The
// threshold depends on the heights, which are not known while loci are read, so the loci are sorted
// into bins by their excess, and an estimate takes the bins that it needs.
//
// One half of a locus's sites picks the bin and the other is measured, and then the other way
// round, so that the noise which picks a locus does not bias its measurement.
//
// The triples of one locus say much the same thing many times over. So the triples are dealt into
// eight lots by their names, and a locus with many taxa visits only the lots that its hash picks,
// with a weight that makes up for the rest.
#pragma once

#include <array>
#include <span>

#include "lib/stats/panel.h"
#include "lib/stats/statistic.h"

namespace farris {

class TripletBins {
 public:
  // Half for each sign of the excess. There are four to a doubling from 1/512 on.
  static constexpr int kBins = 64;
  static constexpr double kShareUnit = 0x1p24;
  static constexpr int kLots = 8;

  struct Bin {
    uint64_t halves = 0;  // of loci, each times its weight
    uint64_t to_x = 0;    // the sum of p_xz, in units of 1 / kShareUnit
    uint64_t to_y = 0;

    void operator+=(const Bin& more) {
      halves += more.halves;
      to_x += more.to_x;
      to_y += more.to_y;
    }
  };
  // Row i has member i of the triple as z, member i + 1 as x and member i + 2 as y, modulo 3.
  using Rows = std::array<std::array<Bin, kBins>, 3>;

  // The distance that an excess is made of. It is within 2% of the Jukes-Cantor distance up to a
  // share of 0.3, and takes one division, which every processor rounds alike.
  static double Distance(double share) { return share / (1 - share * 2 / 3); }
  static double LeastExcess(int bin);  // minus infinity for the first
  // A locus visits one lot in this many, and that is its weight.
  static int WeightOf(size_t taxa_in_locus);
  // One locus of one triple, with a weight of 1. Side i leaves out member i.
  static void AddTo(Rows& rows, const std::array<PairSummary, 3>& sides);

  TripletBins() = default;
  TripletBins(const Taxa& taxa, std::vector<Triple> triples);  // which are sorted

  const std::vector<Triple>& triples() const { return triples_; }
  Rows rows(size_t triple) const;

  // `in_locus` is as Panel::Locate gives it.
  void Add(const PlacedLocus& placed, std::span<const int> in_locus);
  void Merge(const TripletBins& other) { AddEach(bins_, other.bins_); }
  bool Subtract(const TripletBins& gone) { return SubtractEach(bins_, gone.bins_); }
  void CopyKept(const Growth& growth, TripletBins& grown) const;
  void Encode(ByteWriter& out) const;
  bool Decode(ByteReader& in);
  size_t Memory() const { return BytesOf(triples_) + BytesOf(bins_) + BytesOf(by_lot_); }

 private:
  void AddLots(const PlacedLocus& placed, std::span<const int> in_locus);

  std::vector<Triple> triples_;
  std::vector<Bin> bins_;
  std::vector<uint16_t> by_lot_;               // the triples' numbers
  std::array<size_t, kLots + 1> lot_start_{};  // in `by_lot_`
};

}  // namespace farris
