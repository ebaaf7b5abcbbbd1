// Which triples to test, and the tree that fits them.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "lib/base/progress.h"
#include "lib/estimate/paper/climb.h"
#include "lib/estimate/paper/paper.h"

namespace farris {

// Gets three taxa in ascending order, and each triple once at most.
using TripleJudge = std::function<TripleVerdict(const std::array<int, 3>&)>;

// With up to kPaperTaxaInFull taxa it tests every triple. With more it works in rounds, each of
// which tests triples that bear on the tree so far.
absl::StatusOr<PaperTree> SearchTriples(const std::vector<std::string>& taxa,
                                        const TripleJudge& judge, uint64_t seed,
                                        const Progress& progress);

}  // namespace farris
