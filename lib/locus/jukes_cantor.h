// The Jukes-Cantor model, on the bit planes of one row.
#pragma once

#include <cstdint>

#include "lib/base/hash.h"

namespace farris {

// The chance that a site differs after `distance` substitutions per site.
double JukesCantorChange(double distance);

// Fills a row with bases drawn evenly, all known.
void DrawRootSequence(int64_t sites, uint64_t* planes, Random& random);

// Evolves a row for `distance` substitutions per site; nothing happens unless that is above 0.
// Missing sites stay missing. The time taken is in proportion to the sites that change.
void AddJukesCantorNoise(double distance, int64_t sites, uint64_t* planes, Random& random);

}  // namespace farris
