// What one locus gives the running statistics.
#pragma once

#include "lib/locus/locus.h"

namespace farris {

struct LocusSummary {
  const Locus* locus = nullptr;  // must outlive the summary's use
};

// Holds scratch memory, so keep one for each thread.
class Summariser {
 public:
  // A pure function of the locus. The result lasts until the next call.
  const LocusSummary& Summarise(const Locus& locus);
};

}  // namespace farris
