// Simulated loci in the form that the paper's algorithms take, for experiments and tests.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "lib/locus/sample.h"
#include "lib/simulate/simulator.h"

namespace farris {

// No clock: a and b are sisters, but b evolves so fast that a is closer to c.
constexpr const char* kMisleadingTree =
    "((a:1[&rate=0.01],b:1[&rate=0.08]):0.5[&rate=0.02],c:1.5[&rate=0.01])[&rate=0.02];";

Simulator SimulateOn(const std::string& species_tree, int64_t sites, uint64_t seed);

// `taxa` is sorted, and holds those of the locus.
SampledLocus Sampled(const Locus& locus, const std::vector<std::string>& taxa);

std::vector<std::string> TaxaOf(const Simulator& simulator);
Sample FirstLoci(const Simulator& simulator, int64_t count);

}  // namespace farris
