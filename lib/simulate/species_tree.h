// The species tree that loci are simulated on.
#pragma once

#include <string>
#include <vector>

#include "lib/base/status.h"
#include "lib/simulate/options.h"
#include "lib/tree/newick.h"

namespace farris {

struct SpeciesTree {
  // Lengths are in coalescent units. The root's population has no end, and no length.
  RootedTree shape;
  std::vector<double> rate;  // by node, in substitutions per site and coalescent unit
  std::vector<int> leaves;   // their nodes, in order of name

  // The tree that the options give, or else one drawn from their seed.
  static absl::StatusOr<SpeciesTree> Make(const SimulatorOptions& options);

  std::string NewickWithRates() const;  // as the options take it
  std::string NewickInSubstitutions() const;
};

}  // namespace farris
