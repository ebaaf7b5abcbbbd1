// Tells whether a row is the reverse complement of the rest of its locus. It compares short words
// of bases wherever they lie, so it works even after an aligner has spread gaps through the row.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace farris {

// Holds scratch memory for reuse. Rows are planes of `words` words, as Locus lays them out.
class StrandCheck {
 public:
  // Takes a row that is typical of the locus.
  void SetReference(const uint64_t* row, size_t words);
  bool IsReversed(const uint64_t* row, size_t words) const;

 private:
  size_t Slot(uint32_t kmer) const;
  bool Has(uint32_t kmer) const { return seen_[Slot(kmer) / 64] >> Slot(kmer) % 64 & 1; }

  int slot_bits_ = 0;
  std::vector<uint64_t> seen_;  // a bit for each slot that a k-mer of the reference falls in
};

}  // namespace farris
