// Which loci have been counted: the one thing that grows with them, by about 32 bytes each.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lib/base/status.h"
#include "lib/engine/checkpoint/fingerprint.h"

namespace farris {

// A multiset: short loci in one file can truly be equal.
class Ledger {
 public:
  uint64_t size() const { return entries_.size(); }
  size_t Memory() const;
  std::vector<Fingerprint> Sorted() const;

  // Distinctive loci that equal one counted before them, from any file.
  uint64_t repeats() const { return repeats_; }

  // After this, that many more entries can be added without fail.
  void Reserve(size_t more);
  void Add(const Fingerprint& print);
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
  static constexpr uint32_t kEmpty = UINT32_MAX;

  size_t SlotOf(uint64_t content) const;
  bool Holds(uint64_t content) const;

  std::vector<Fingerprint> entries_;
  std::vector<uint32_t> slots_;  // open addressing, from a content to its first entry
  uint64_t repeats_ = 0;
};

}  // namespace farris
