// What the readers meet besides loci and faults, on its way to the report.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace farris {

enum class Remark {
  kCompanion,
  kParalog,
  kCharsetsUsed,
  kSpanningCharset,
  kCodonPositions,
  kOtherCharacters,
  kCharsetsUnused,  // warnings from here on
  kSitesLeftOut,
  kLegacyEncoding,
  kDotsAsGaps,
  kCount
};

// Bounded in size: each kind of remark has a count, and the details of its first few cases.
struct Remarks {
  static constexpr size_t kExamples = 3;
  struct Cases {
    Remark kind;
    uint64_t count = 0;
    std::string examples[kExamples];
  };

  uint64_t files = 0;
  uint64_t filtered = 0;
  unsigned marks = 0;
  std::vector<size_t> excluded;  // indices in ReadOptions::exclude that matched
  std::vector<Cases> cases;

  void Add(Remark kind, std::string example, uint64_t count = 1);
  const Cases* Find(Remark kind) const;

  // After Reserve, Absorb does not allocate. It leaves `later` empty.
  void Reserve(size_t exclusions);
  void Absorb(Remarks& later);
};

}  // namespace farris
