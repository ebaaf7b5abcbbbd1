// Loci that wait to be added because they bring new taxa. Making room for a taxon copies the whole
// state, so room is made for many at once.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "lib/engine/checkpoint/copy_on_write.h"
#include "lib/stats/state.h"

namespace farris {

// A call that fails, or throws std::bad_alloc, has neither gained nor lost a locus.
class Backlog {
 public:
  // Adds the locus to the state, now or at the next Settle.
  absl::Status Add(const LocusSummary& summary, CopyOnWrite<State>& state);
  // Must come before anything reads the state.
  void Settle(CopyOnWrite<State>& state);

 private:
  std::vector<LocusSummary> waiting_;
  std::set<std::string> new_taxa_;
  size_t bytes_ = 0;
  int since_new_taxon_ = 0;
};

}  // namespace farris
