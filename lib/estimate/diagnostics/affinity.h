// Two lineages that are together in more loci than incomplete lineage sorting explains.
#pragma once

#include <vector>

namespace farris {

struct Affinity {
  std::vector<int> a, b;  // taxa, ascending; `a` has the first of them all
  double p = 1;           // allowing for the number of pairs of lineages
  double excess = 0;      // the share of loci beyond what lineage sorting explains
};

}  // namespace farris
