// The panel: the triples of taxa for which sums are kept. It is small, so that a locus costs the
// same however many taxa there are.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "lib/stats/statistic.h"

namespace farris {

using Triple = std::array<uint16_t, 3>;  // descending

constexpr size_t TripleCount(size_t taxa) { return PairCount(taxa) * (taxa - 2) / 3; }
constexpr size_t kPanelSize = TripleCount(16);

// Every triple if there are no more than `size`. Otherwise those with the lowest hashes of their
// names, so that a triple which leaves as taxa arrive never returns. Sorted.
std::vector<Triple> ChoosePanel(const Taxa& taxa, size_t size = kPanelSize);

class Panel {
 public:
  Panel() = default;
  explicit Panel(const Taxa& taxa, size_t most = kPanelSize);

  size_t size() const { return triples_.size(); }
  const std::vector<Triple>& triples() const { return triples_; }
  size_t Find(const Triple& triple) const;  // size() if the panel lacks it

  // The pairs within the triples are numbered. Side i of a triple leaves out its member i.
  size_t pairs() const { return pairs_.size(); }
  const std::array<uint16_t, 2>& pair(size_t number) const { return pairs_[number]; }
  const std::array<uint32_t, 3>& sides(size_t triple) const { return sides_[triple]; }

  // By the state's taxon, its number in the locus or -1. It lasts until the next call.
  std::span<const int> Locate(const PlacedLocus& placed) {
    std::fill(in_locus_.begin(), in_locus_.end(), -1);
    for (size_t i = 0; i < placed.taxon.size(); ++i) in_locus_[placed.taxon[i]] = i;
    return in_locus_;
  }

  // Calls visit(old number, new number) for each triple that `grown` still has.
  template <typename Visit>
  void ForEachKept(const Growth& growth, const Panel& grown, Visit visit) const {
    for (size_t old = 0; old < size(); ++old) {
      Triple moved = triples_[old];
      for (uint16_t& taxon : moved) taxon = growth.moved[taxon];
      if (const size_t at = grown.Find(moved); at < grown.size()) visit(old, at);
    }
  }

  size_t Memory() const {
    return BytesOf(triples_) + BytesOf(sides_) + BytesOf(pairs_) + BytesOf(in_locus_);
  }

 private:
  std::vector<Triple> triples_;
  std::vector<std::array<uint32_t, 3>> sides_;
  std::vector<std::array<uint16_t, 2>> pairs_;  // each descending
  std::vector<int> in_locus_;                   // scratch, by taxon
};

}  // namespace farris
