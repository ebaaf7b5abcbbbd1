// An estimate's figures as records, whose keys docs/c-api.md lists.
#pragma once

#include <string>
#include <vector>

#include "lib/base/record.h"
#include "lib/engine/engine_estimate.h"

namespace farris {

// The estimate's own record, with what was masked and how many loci can be listed.
Record DescribeInFull(const EngineEstimate& estimate);
Record DescribeBranches(const Estimate& estimate);
Record DescribeAffinities(const Estimate& estimate);

std::vector<std::string> NamesOfTaxa(const Estimate& estimate, const std::vector<int>& taxa);

}  // namespace farris
