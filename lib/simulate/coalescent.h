// Gene trees under the multispecies coalescent.
#pragma once

#include <vector>

#include "lib/base/hash.h"
#include "lib/simulate/species_tree.h"

namespace farris {

// Binary. The leaves come first, in the order of SpeciesTree::leaves; a parent follows its
// children.
struct Genealogy {
  std::vector<int> parent;     // -1 for the root
  std::vector<double> length;  // of the branch above, in substitutions per site
};

// One lineage enters at each leaf.
Genealogy DrawGeneTree(const SpeciesTree& species, Random& random);

}  // namespace farris
