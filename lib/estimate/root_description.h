// What an estimate tells its user about the root: the likely places, the clades that stand
// wherever among them it falls, and which evidence decided.
#pragma once

#include "lib/base/record.h"
#include "lib/estimate/tree_fit.h"

namespace farris {

// Sets the keys of docs/c-api.md that begin with "root_", but for "root_open".
void DescribeRoot(const TreeFit& fit, const Taxa& taxa, Record& record);

// For a root with less than sure support.
Diagnostic WeakRootWarning(const TreeFit& fit, const Taxa& taxa);

}  // namespace farris
