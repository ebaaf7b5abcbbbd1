// The options that shape the statistics. A checkpoint records them, and states merge only if they
// agree.
#pragma once

#include <string>
#include <vector>

#include "lib/base/status.h"
#include "lib/io/read_options.h"
#include "lib/stats/state.h"

namespace farris {

struct StateOptions {
  struct Option {
    std::string key;
    std::vector<std::string> values;  // as Options takes them; one, unless it is a list
  };
  std::vector<Option> Options() const;  // all but the map
  size_t Memory() const;

  ReservoirLimits reservoir;
  ReadOptions read;  // `exclude` is sorted; the partitions and the shard are left unset
};

// The options for the loci of both, given the taxa of each. Fails with Conflict, naming the option.
// A rule for names that is still "auto" agrees with any, and maps are united.
absl::StatusOr<StateOptions> JoinStateOptions(const StateOptions& ours,
                                              const std::vector<std::string>& our_taxa,
                                              const StateOptions& theirs,
                                              const std::vector<std::string>& their_taxa);

}  // namespace farris
