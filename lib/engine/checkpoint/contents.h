// All that an engine knows of its loci. A copy is a snapshot, and costs next to nothing.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lib/engine/checkpoint/bookmark.h"
#include "lib/engine/checkpoint/copy_on_write.h"
#include "lib/engine/checkpoint/cuts.h"
#include "lib/engine/checkpoint/ledger.h"
#include "lib/engine/options/state_options.h"
#include "lib/stats/state.h"

namespace farris {

struct Contents {
  explicit Contents(const StateOptions& empty)
      : state_options(empty), state(State(empty.reservoir)) {}

  CopyOnWrite<StateOptions> state_options;
  CopyOnWrite<State> state;
  CopyOnWrite<Ledger> ledger;
  CopyOnWrite<Cuts> cuts;
  Bookmark bookmark;
  // Release 0.1.0 recorded no cuts, and could save a later locus without an earlier one.
  bool has_first_release_loci = false;

  // For warnings; not saved.
  uint64_t possibly_shared = 0;  // loci that both sides of a merge may have counted
  bool sections_dropped = false;
};

}  // namespace farris
