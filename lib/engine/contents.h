// All that an engine knows of its loci. A copy is a snapshot, and costs next to nothing.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lib/engine/ledger.h"
#include "lib/engine/shape.h"
#include "lib/engine/shared.h"
#include "lib/stats/state.h"

namespace farris {

struct Contents {
  explicit Contents(const Shape& empty) : shape(empty), state(State(empty.reservoir)) {}

  Shared<Shape> shape;
  Shared<State> state;
  Shared<Ledger> ledger;

  // For warnings; not saved.
  uint64_t possibly_shared = 0;  // loci that both sides of a merge may have counted
  bool sections_dropped = false;
};

}  // namespace farris
