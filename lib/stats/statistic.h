// What the running statistics have in common. Each is a class with a four-letter kTag and:
//
//   void Add(const PlacedLocus&);        void Merge(const Self&);   // over the same taxa
//   Self Grown(const Growth&) const;     size_t Memory() const;
//   bool Subtract(const Self&);          // some of its loci; false if it must be counted anew
//   void Encode(ByteWriter&) const;      bool Decode(taxa, ByteReader&);
//
// Its contents depend on the set of loci alone, never on their order, so sums are integers. Add and
// Merge must not allocate, so that a locus is counted in every statistic or in none. One that needs
// memory gets it in Prepare(const PlacedLocus&) and Prepare(const Self&), which come first and
// change nothing that shows. Only the reservoir is exempt, and State runs it before the rest.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "lib/base/bytes.h"
#include "lib/base/pairs.h"
#include "lib/base/table.h"
#include "lib/stats/summary.h"

namespace farris {

using Taxa = std::vector<std::string>;  // sorted

// A locus whose taxa have been found among the state's.
struct PlacedLocus {
  const LocusSummary& summary;
  std::span<const int> taxon;  // the state's number for each taxon of the summary, ascending
  uint64_t key;                // its own, by which the samples pick it: see KeyOf
  uint64_t block_key;          // its low bits pick the block

  // Calls visit(the state's PairIndex, PairSummary).
  template <typename Visit>
  void ForEachPair(Visit visit) const {
    const PairSummary* pair = summary.pairs.data();
    // Until a taxon is missing, the locus's pairs are the state's, and one loop takes them all.
    size_t leading = 0;
    while (leading < taxon.size() && taxon[leading] == static_cast<int>(leading)) ++leading;
    for (size_t at = 0; at < PairCount(leading); ++at) visit(at, *pair++);
    for (size_t a = leading; a < taxon.size(); ++a) {
      const size_t row = PairCount(taxon[a]);
      for (size_t b = 0; b < a; ++b) visit(row + taxon[b], *pair++);
    }
  }
};

// From one list of taxa to a longer one.
struct Growth {
  const Taxa& taxa;        // the longer
  std::vector<int> moved;  // each old taxon's new number, ascending

  // From a table by old taxon to one by new.
  template <typename T>
  std::vector<T> Spread(const std::vector<T>& by_taxon) const {
    std::vector<T> spread(taxa.size());
    for (size_t old = 0; old < moved.size(); ++old) spread[moved[old]] = by_taxon[old];
    return spread;
  }

  // Calls visit(old PairIndex, new PairIndex).
  template <typename Visit>
  void ForEachPair(Visit visit) const {
    size_t old = 0;
    for (size_t a = 1; a < moved.size(); ++a) {
      for (size_t b = 0; b < a; ++b) visit(old++, PairIndex(moved[a], moved[b]));
    }
  }
};

// `full` up to `taxa_at_full` taxa, then halved each time that the taxa double.
constexpr int HalvedWithTaxa(int full, size_t taxa_at_full, size_t taxa) {
  for (; taxa > taxa_at_full; taxa_at_full *= 2) full /= 2;
  return full;
}

template <typename Vector>
void AddEach(Vector& sums, const Vector& more) {
  for (size_t i = 0; i < sums.size(); ++i) sums[i] += more[i];
}

// For a table of plain 64-bit sums.
template <typename Vector>
bool SubtractEach(Vector& sums, const Vector& less) {
  using Words = std::array<uint64_t, sizeof(sums[0]) / sizeof(uint64_t)>;
  for (size_t i = 0; i < sums.size(); ++i) {
    auto left = std::bit_cast<Words>(sums[i]);
    const auto taken = std::bit_cast<Words>(less[i]);
    for (size_t word = 0; word < left.size(); ++word) left[word] -= taken[word];
    sums[i] = std::bit_cast<typename Vector::value_type>(left);
  }
  return true;
}

// Erases one locus for each of `keys`, which are sorted, and returns their bytes.
template <typename Kept, typename KeyAndBytes>
uint64_t EraseKeys(std::vector<Kept>& loci, std::span<const uint64_t> keys,
                   KeyAndBytes key_and_bytes) {
  std::vector<bool> used(keys.size());
  uint64_t erased = 0;
  std::erase_if(loci, [&](const Kept& locus) {
    const auto [key, bytes] = key_and_bytes(locus);
    size_t at = std::lower_bound(keys.begin(), keys.end(), key) - keys.begin();
    while (at < keys.size() && used[at]) ++at;
    if (at == keys.size() || keys[at] != key) return false;
    erased += bytes;
    used[at] = true;
    return true;
  });
  return erased;
}

template <typename Vector>
size_t BytesOf(const Vector& values) {
  return values.capacity() * sizeof(typename Vector::value_type);
}

}  // namespace farris
