// Which loci of an input an engine has yet to count.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "lib/engine/checkpoint/ledger.h"

namespace farris {

// A locus is counted if the ledger has its content under its file's name. The hard case is a file
// whose name is in the ledger with other content: it may have changed, or be a new file of the same
// name. That is decided once the whole input has been seen, and new files are then read again.
class Resume {
 public:
  explicit Resume(const Ledger& ledger);

  enum class Fate { kNew, kCounted, kDeferred };
  // For each locus, in the order of the input. `input` numbers the file. Throws before any change.
  Fate Meet(const Locus& locus, uint64_t file, uint64_t input);

  struct Verdict {
    std::vector<uint64_t> changed;  // inputs, whose other loci are not to be counted
    std::vector<uint64_t> reused;   // inputs that are new, though their name is not
    // The inputs to read again, and which of the loci of each to take.
    std::map<uint64_t, std::vector<bool>> again;
    uint64_t missing = 0;  // counted loci that the input lacked
  };
  Verdict Decide() const;

 private:
  struct Name {
    uint64_t missing = 0;         // counted under it, and not met yet
    std::vector<uint32_t> marks;  // sorted
  };
  struct File {
    uint64_t key = kNoFile;
    uint64_t counted = 0;
    uint64_t others = 0;
    uint64_t deferred = 0;
    uint64_t alike = 0;      // deferred loci with a row that was counted under this name
    std::vector<bool> take;  // by locus
  };

  bool HasChanged(const File& file, uint64_t least_missing) const;

  std::vector<Fingerprint> counted_;  // sorted
  std::vector<uint32_t> met_;         // at the first of a run of equal entries: how many were met
  std::map<uint64_t, Name> names_;
  std::map<uint64_t, File> files_;  // by input; only those whose name is in the ledger
};

}  // namespace farris
