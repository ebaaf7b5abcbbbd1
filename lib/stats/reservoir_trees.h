// Trees for a checkpoint that has none: those of the loci that its reservoir holds whole.
#pragma once

#include "lib/stats/gene_trees.h"
#include "lib/stats/reservoir.h"

namespace farris {

// The reservoir has no names for loci or individuals, so individuals are numbered within a locus.
void AddReservoirTrees(const Reservoir& reservoir, const Taxa& taxa, GeneTrees& trees);

}  // namespace farris
