// The ledger lists the loci that have been counted, so that a run can be resumed and no locus is
// counted twice unnoticed. It is the one thing that grows with the loci, by about 45 bytes each.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "lib/base/status.h"
#include "lib/engine/checkpoint/fingerprint.h"

namespace farris {

// A multiset: short loci in one file can truly be equal.
class Ledger {
 public:
  Ledger() = default;
  Ledger(const Ledger& other);
  Ledger(Ledger&&) = default;
  Ledger& operator=(Ledger&&) = default;

  uint64_t size() const { return entries_.size(); }
  size_t Memory() const;
  std::vector<Fingerprint> Sorted() const;

  // Distinctive loci that equal one counted before them, from any file.
  uint64_t repeats() const { return repeats_; }
  // The file of the earliest locus with the same content, which must be here. Not quick.
  uint64_t FirstFileOf(const Fingerprint& print) const;
  // Whether a locus with this Locus::hash was counted, from any file.
  bool HoldsLocus(uint64_t hash) const { return contents_.contains(hash | 1); }

  // After this, that many more entries can be added without fail.
  void Reserve(size_t more);
  bool Add(const Fingerprint& print);  // returns whether it is one of the repeats
  void Merge(const Ledger& other);

  // Loci with the same content and the same file name in both ledgers.
  struct Overlap {
    uint64_t sure = 0;
    uint64_t possible = 0;  // the whole of a file, but of loci that could be equal by chance
  };
  Overlap OverlapWith(const Ledger& other) const;

  std::string Encode() const;  // the same in any order of loci
  static absl::StatusOr<Ledger> Decode(std::string_view bytes);

 private:
  std::vector<Fingerprint> entries_;
  absl::flat_hash_set<uint64_t> contents_;  // with the lowest bit set
  uint64_t repeats_ = 0;
};

}  // namespace farris
