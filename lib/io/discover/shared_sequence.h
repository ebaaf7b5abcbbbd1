// Tells whether loci hold the same stretch of the same samples' sequences, however they were
// aligned, trimmed or joined to others.
#pragma once

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <vector>

#include "lib/locus/locus.h"

namespace farris {

// Keeps some 32-mers from a few rows of each of some loci, and looks for them in other loci's rows
// of the same names.
class KmerProbes {
 public:
  explicit KmerProbes(const std::vector<Locus>& loci);

  void LookIn(const Locus& locus);
  // The numbers of the loci of which nearly every k-mer looked for has been found.
  std::vector<size_t> Found() const;

 private:
  struct Probe {
    size_t locus = 0;
    uint64_t name = 0;
    bool found = false;
  };

  size_t loci_ = 0;
  std::vector<bool> may_be_probe_;              // spares most k-mers the search
  std::unordered_map<uint64_t, Probe> probes_;  // by the hash of the name and the k-mer
  std::unordered_map<uint64_t, bool> name_met_;
};

// Whether `trimmed` is `whole` less some columns and cells, beyond what chance would allow.
bool IsTrimmedFrom(const Locus& trimmed, const Locus& whole);

// Different genes often have trees of one shape, but not with the same lengths.
bool IsDistinctiveTree(const Locus& locus);

}  // namespace farris
