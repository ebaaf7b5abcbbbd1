// The quartet method: the distance tree, improved by the weighted quartets of the gene trees.
//
// A quartet's shape does not depend on which other taxa a locus has, so missing taxa do not bias it
// as they do a path length. But a state may hold the trees of only some of its loci, while its path
// lengths come from all. Then the quartets overrule the distance tree only where they are clear.
#pragma once

#include <span>
#include <vector>

#include "lib/estimate/distance/support.h"
#include "lib/estimate/quartet/quartet_counts.h"
#include "lib/estimate/quartet/quartet_support.h"

namespace farris {

// Whether the trees that are held speak for the loci by themselves.
bool HoldsMostGeneTrees(const State& state);

// If `times` is given, it says for each tree how many times each block of loci counts.
absl::Status ImproveByQuartets(std::span<Tree> trees, const State& state, QuartetCounts& counts,
                               std::span<const std::vector<int>> times = {});
// `distances` are those of the summary method.
absl::StatusOr<SupportedTree> SupportByQuartets(Tree tree, const State& state,
                                                const MethodDistances& distances,
                                                QuartetCounts& counts);

// By the node below each internal edge, for the tree of any method.
absl::StatusOr<std::vector<Concordance>> MeasureConcordance(const SupportedTree& tree,
                                                            QuartetCounts& counts);

}  // namespace farris
