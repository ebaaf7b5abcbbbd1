// Recognises an alignment that holds only SNPs, as ipyrad, Stacks and vcf2phylip write. No format
// says so, but corrections for repeated changes would go badly wrong on it.
#pragma once

#include <cstdint>

#include "lib/io/formats/alignment.h"
#include "lib/io/read_options.h"

namespace farris {

// Few single loci have this many SNPs.
constexpr int64_t kLongSnpMatrixSites = 1000;

bool IsSnpMatrix(const Alignment& alignment, SnpMatrices expected);

// The columns in a locus, where the user gives no window.
int64_t DefaultSnpWindow(int64_t sites);

}  // namespace farris
