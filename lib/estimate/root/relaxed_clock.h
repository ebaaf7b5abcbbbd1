// The root by a relaxed clock: sister lineages are equally old, so their depths should be alike.
//
// The log of the rate drifts along the tree as in Brownian motion. Each node is then judged by the
// log ratio of its two sides' depths, as in Felsenstein's (1985) independent contrasts, and a fast
// clade is paid for once, at its stem. How much rates drift is integrated out, so the scores are
// sharp on a tree that is nearly a clock, and flat on one that is far from it.
#pragma once

#include "lib/estimate/root/likelihood.h"

namespace farris {

// The log likelihood of the root on each edge. `lengths` are above 0, and were measured on `sites`.
RootFit FitRelaxedClock(const Subtrees& subtrees, const ByEdge& lengths, double sites);

}  // namespace farris
