// From the binary tree that the paper method's search ends on to the tree that is reported.
#pragma once

#include <string>
#include <vector>

#include "lib/estimate/paper/climb.h"
#include "lib/estimate/paper/paper.h"

namespace farris {

// Removes the branches that the triples do not decide, and gives the rest their support.
PaperTree FinishPaperTree(const std::vector<std::string>& taxa, const TripleClimber& binary,
                          const std::vector<TripleVerdict>& verdicts);

}  // namespace farris
