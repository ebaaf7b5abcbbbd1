// The ledger of a resumed state, with each locus ticked off as the input shows it again.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "lib/engine/checkpoint/ledger.h"

namespace farris {

class CountedLoci {
 public:
  explicit CountedLoci(const Ledger& ledger);

  enum class Match {
    kNone,
    kDoubtful,  // the locus varies so little that another could equal it by chance
    kSure
  };
  // Ticks off one counted locus of the same content and file name, if one is left.
  Match TickOff(const Fingerprint& print);

  // The loci counted under a file name that have not been ticked off.
  uint64_t Missing(uint64_t file) const;
  // Whether a row of `locus` has the bases of a row that was counted under the name.
  bool SharesRow(const Locus& locus, uint64_t file) const;

 private:
  struct Name {
    uint64_t missing = 0;
    std::vector<uint32_t> marks;  // sorted
  };

  std::vector<Fingerprint> prints_;  // sorted
  std::vector<uint32_t> ticked_;     // at the first of a run of equal prints: how many of them
  std::map<uint64_t, Name> names_;
};

}  // namespace farris
