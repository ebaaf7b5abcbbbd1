// The loci as the paper's algorithms see them: three rows, and the sites that all three have.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "lib/locus/sample.h"

namespace farris {

// Lists of three by pair are in this order, so pair p leaves out taxon 2 - p.
constexpr std::array<std::array<int, 2>, 3> kTriplePairs = {{{0, 1}, {0, 2}, {1, 2}}};

struct TripleCounts {
  int64_t sites = 0;
  std::array<int64_t, 3> differ = {};  // by pair

  double Share(int pair) const {
    return static_cast<double>(differ[pair]) / static_cast<double>(sites);
  }
};

struct TripleLocus {
  std::array<const uint64_t*, 3> rows;
  const SampledLocus* locus;
  int64_t shared_sites;

  // The first half of the shared sites, and the rest.
  std::array<TripleCounts, 2> CountHalves() const;
  // Over all shared sites, once each row has evolved for its `stretch`.
  TripleCounts CountWithNoise(const std::array<double, 3>& stretch,
                              const std::array<uint64_t, 3>& seeds,
                              std::vector<uint64_t>& scratch) const;
};

// The loci in an order that depends on their content and the seed alone. Must not outlive them.
class ShuffledLoci {
 public:
  ShuffledLoci(const std::vector<std::string>& taxa, const Sample& loci, uint64_t seed);

  // Those in which the three taxa share two sites or more. The paper has one lineage a species, so
  // each locus draws one of a species' individuals.
  std::vector<TripleLocus> Of(const std::array<int, 3>& triple) const;
  // For the random choices that concern one taxon in one locus.
  uint64_t Seed(int taxon, const SampledLocus& locus) const;

 private:
  std::vector<const SampledLocus*> order_;
  std::vector<uint64_t> taxon_seeds_;
};

}  // namespace farris
