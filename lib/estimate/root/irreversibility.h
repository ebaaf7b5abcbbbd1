// The root by the direction of time in CpG changes.
//
// Where cytosines are methylated, a CpG is mostly lost by a transition to TpG, and is often remade
// by a transversion. So the base before a G goes round the cycle C, T, purine, C more often than
// the other way. Under any reversible model the two ways are equally common (Kolmogorov's
// criterion), and a shift in base composition cancels out of a cycle. Each edge thus shows which of
// its ends is older, with no clock.
#pragma once

#include <vector>

#include "lib/estimate/root/cpg_changes.h"

namespace farris {

struct Irreversibility {
  ByEdge score;  // the log likelihood of the root on each edge
  // The log of the odds that the data have the cycle at all. Many taxa do not methylate CpG.
  double strength = 0;
};

// The cycle's bias is integrated out, so the scores are flat if there is none. `lengths` are above
// 0.
Irreversibility FitIrreversibility(const Subtrees& subtrees, const ByEdge& lengths,
                                   const std::vector<ChangeCounts>& changes);

}  // namespace farris
