#include "lib/simulate/simulator.h"

#include <algorithm>
#include <string>
#include <utility>

#include "lib/base/hash.h"
#include "lib/locus/jukes_cantor.h"
#include "lib/simulate/coalescent.h"

namespace farris {

absl::StatusOr<Simulator> Simulator::Make(const SimulatorOptions& options) {
  if (options.sites < 1 || options.sites > kMaxSites) {
    return InvalidArgument("sites must be from 1 to " + std::to_string(kMaxSites));
  }
  FARRIS_ASSIGN(SpeciesTree species, SpeciesTree::Make(options));
  return Simulator(std::move(species), options);
}

Simulator::Simulator(SpeciesTree species, const SimulatorOptions& options)
    : species_(std::move(species)), sites_(options.sites), seed_(options.seed) {
  for (const int leaf : species_.leaves) {
    rows_.push_back({species_.shape.name[leaf], "", rows_.size() * kPlanes * Words(sites_)});
  }
}

Locus Simulator::MakeLocus(uint64_t index) const {
  Random random(HashPair(seed_, index));
  const Genealogy gene = DrawGeneTree(species_, random);
  const auto nodes = static_cast<int>(gene.parent.size());
  const size_t width = kPlanes * Words(sites_);

  // An ancestor's sequence is kept in the row of one of its leaves, and evolves there once the
  // other child has a copy.
  std::vector<int> row(nodes), other_child(nodes, -1), heir(nodes, -1);
  for (int node = 0; node < nodes; ++node) {
    row[node] = heir[node] < 0 ? node : row[heir[node]];
    if (const int above = gene.parent[node]; above >= 0) {
      (heir[above] < 0 ? heir : other_child)[above] = node;
    }
  }
  std::vector<uint64_t> planes(rows_.size() * width);
  const auto sequence = [&](int node) { return planes.data() + row[node] * width; };
  DrawRootSequence(sites_, sequence(nodes - 1), random);
  for (int node = nodes - 1; node >= 0; --node) {
    AddJukesCantorNoise(gene.length[node], sites_, sequence(node), random);
    if (other_child[node] >= 0) std::copy_n(sequence(node), width, sequence(other_child[node]));
  }
  return {rows_, sites_, std::move(planes)};
}

Record Simulator::Describe() const {
  Record record;
  record.Text("newick", species_.NewickInSubstitutions());
  record.Text("species_tree", species_.NewickWithRates());
  return record;
}

}  // namespace farris
