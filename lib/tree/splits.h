// Sets of taxa, for comparing the branches of different trees.
#pragma once

#include <cstdint>
#include <vector>

#include "lib/tree/newick.h"
#include "lib/tree/tree.h"

namespace farris {

class TaxonSet {
 public:
  TaxonSet() = default;
  explicit TaxonSet(int taxa) : taxa_(taxa), bits_((taxa + 63) / 64) {}

  void Insert(int taxon) { bits_[taxon / 64] |= uint64_t{1} << taxon % 64; }
  void Insert(const TaxonSet& more);
  bool Has(int taxon) const { return bits_[taxon / 64] >> taxon % 64 & 1; }
  int Count() const { return Shared(*this); }
  int Shared(const TaxonSet& other) const;
  TaxonSet Complement() const;
  // The side of its split that lacks taxon 0: one name for both sides of a branch.
  TaxonSet Split() const { return Has(0) ? Complement() : *this; }
  // For two splits: whether no tree can have both.
  bool Contradicts(const TaxonSet& other) const;

  bool operator==(const TaxonSet& other) const { return bits_ == other.bits_; }
  bool operator<(const TaxonSet& other) const { return bits_ < other.bits_; }

 private:
  int taxa_ = 0;
  std::vector<uint64_t> bits_;
};

// The taxa below each node. In the rooted tree, the taxa must be the first nodes.
std::vector<TaxonSet> Clades(const Tree& tree, const Traversal& traversal);
std::vector<TaxonSet> Clades(const RootedTree& tree, int taxa);

}  // namespace farris
