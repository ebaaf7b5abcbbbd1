// The conserved sites of a locus: those at which two thirds of the rows that have a base, and at
// least two rows, have the same base.
#pragma once

#include <cstdint>
#include <vector>

#include "lib/locus/locus.h"

namespace farris {

// Writes the consensus as one more row, laid out as Locus does, in which only the conserved sites
// are known.
void FindConsensus(const Locus& locus, std::vector<uint64_t>& planes);

}  // namespace farris
