#pragma once

#include <string>
#include <vector>

#include "lib/estimate/paper.h"
#include "lib/estimate/paper_climb.h"

namespace farris {

// Removes the branches that the triples do not decide, and gives the rest their support.
PaperTree FinishPaperTree(const std::vector<std::string>& taxa, const TripleClimber& binary,
                          const std::vector<TripleVerdict>& verdicts);

}  // namespace farris
