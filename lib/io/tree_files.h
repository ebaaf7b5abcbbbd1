// Decides which files' trees are loci. Beside alignments none are, since they were made from them.
// In a folder of gene trees, the starting trees, bootstrap trees and second copies that tree
// programs also leave are told by their names, and so is a species tree.
#pragma once

#include "lib/io/inputs.h"

namespace farris {

// Sets Input::reads_trees.
void ChooseTreeFiles(Inputs& inputs);

}  // namespace farris
