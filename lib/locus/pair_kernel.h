// Compares every two rows of a locus.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "lib/base/table.h"
#include "lib/locus/alphabet.h"

namespace farris {

struct SiteCounts {
  uint32_t compared = 0;
  uint32_t different = 0;
};

// By PairIndex of the rows. Site s is in half s / 3 % 2, so that codon positions and ragged ends
// fall evenly.
class PairCounts {
 public:
  enum Transversions { kWithTransversions, kNoTransversions };
  struct Sums {
    uint64_t *half0, *half1, *transversions;
  };

  // `rows` point to planes as Locus lays them out, and have a site or more. In protein, a
  // transversion is a change between the first two classes of residue and the last two.
  void Count(std::span<const uint64_t* const> rows, int64_t sites,
             Transversions wanted = kWithTransversions, Alphabet alphabet = Alphabet::kDna);

  SiteCounts half(int which, size_t pair) const { return Unpack(halves_[which][pair]); }
  SiteCounts whole(size_t pair) const { return Unpack(halves_[0][pair] + halves_[1][pair]); }
  uint32_t transversions(size_t pair) const { return transversions_[pair]; }
  void Prefetch(size_t pair) const {
    __builtin_prefetch(&halves_[0][pair]);
    __builtin_prefetch(&halves_[1][pair]);
    __builtin_prefetch(&transversions_[pair]);
  }

  struct Totals {
    std::array<uint64_t, 2> compared{}, different{};  // by half
    uint64_t overlapping = 0;                         // the pairs that compare any site
  };
  // It works on whole words, so that the compiler can use vectors.
  void AddTo(Totals& totals, size_t first_pair, size_t end_pair) const {
    Totals sums = totals;
    for (size_t pair = first_pair; pair < end_pair; ++pair) {
      for (int half = 0; half < 2; ++half) {
        sums.compared[half] += halves_[half][pair] & UINT32_MAX;
        sums.different[half] += halves_[half][pair] >> 32;
      }
      sums.overlapping += -(halves_[0][pair] | halves_[1][pair]) >> 63;
    }
    totals = sums;
  }

 private:
  static SiteCounts Unpack(uint64_t both) { return std::bit_cast<SiteCounts>(both); }

  std::array<Table<uint64_t>, 2> halves_;  // different << 32 | compared
  Table<uint64_t> transversions_;
  std::vector<uint64_t> tile_;
};

}  // namespace farris
