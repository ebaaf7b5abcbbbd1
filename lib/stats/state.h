// Everything that farris remembers of the loci: the same in any order, and exact under merging.
#pragma once

#include <string>
#include <vector>

#include "lib/base/bytes.h"
#include "lib/base/status.h"
#include "lib/stats/summary.h"

namespace farris {

struct ReservoirLimits {
  uint64_t loci = 2048;
  uint64_t bytes = uint64_t{64} << 20;
};

// Not thread-safe. Copies are deep. Only std::bad_alloc is thrown.
class State {
 public:
  explicit State(ReservoirLimits limits = {});

  const std::vector<std::string>& taxa() const;  // sorted
  uint64_t loci() const;
  uint64_t sites() const;
  size_t Memory() const;

  // If these fail or throw, the state is as it was. They fail past kMaxTaxa.
  absl::Status Add(const LocusSummary& summary);
  absl::Status Merge(const State& other);

  // One section for the taxa and one for each statistic. Equal states give equal bytes.
  struct Section {
    std::string tag;  // four letters
    std::string bytes;
  };
  std::vector<Section> Encode() const;
  // Passes over tags that it does not know. Safe on any bytes.
  static absl::StatusOr<State> Decode(ReservoirLimits limits, const std::vector<Section>& sections);
};

}  // namespace farris
