#include "lib/estimate/distance/support.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lib/base/probability.h"
#include "lib/tree/balanced.h"

namespace farris {
namespace {

// The jackknife cannot see the error of a distance that was filled in or that rests on one block,
// so such a distance is taken to be good to this share of itself.
constexpr double kBlindError = 0.25;

// Of the differences between the three sums: [i] is for the two other than i.
using Variances = std::array<double, 3>;

std::vector<Variances> JackknifeVariances(const Tree& tree, const Traversal& traversal,
                                          const MethodDistances& distances) {
  std::vector<Variances> variances(tree.nodes());
  PairMatrix changes(tree.leaves());
  for (int block = 0; block < distances.blocks; ++block) {
    distances.leave_out(block, changes);
    const BalancedFit fit = FitBalanced(tree, traversal, changes);
    for (int edge = tree.leaves(); edge < tree.nodes(); ++edge) {
      const std::array<double, 3> sums = fit.quartets[edge].Sums();
      for (int i = 0; i < 3; ++i) {
        const double change = sums[(i + 1) % 3] - sums[(i + 2) % 3];
        variances[edge][i] += change * change * (distances.blocks - 1) / distances.blocks;
      }
    }
  }
  return variances;
}

Resolutions Weigh(const Quartet& quartet, Variances variances, const Quartet& blind,
                  const Quartet& inverse_blocks) {
  const std::array<double, 3> sums = quartet.Sums(), unseen = blind.Sums();
  const auto& [ab, cd, ac, bd, ad, bc] = inverse_blocks;
  const int blocks = std::lround(1 / std::max({ab, cd, ac, bd, ad, bc}));
  const double rounding = 1e-9 * (sums[0] + sums[1] + sums[2]) + 1e-100;
  for (int i = 0; i < 3; ++i) {
    variances[i] +=
        std::pow(unseen[(i + 1) % 3], 2) + std::pow(unseen[(i + 2) % 3], 2) + rounding * rounding;
  }
  Resolutions result;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3, k = (i + 2) % 3;
    result.score[i] = (sums[j] + sums[k] - 2 * sums[i]) / 3;
    result.error[i] =
        std::sqrt(std::max(2 * variances[j] + 2 * variances[k] - variances[i], 0.0)) / 3;
    const double z = std::min((sums[j] - sums[i]) / std::sqrt(variances[k]),
                              (sums[k] - sums[i]) / std::sqrt(variances[j]));
    if (i == 0) result.z = z;
    // Blocks that all agree have no variance, yet a few can agree by chance.
    const double by_chance = 2 / (2 + std::pow(3.0, blocks));
    const bool no_evidence =
        blocks < 2 || std::abs(sums[j] - sums[i]) + std::abs(sums[k] - sums[i]) < rounding;
    result.support[i] = no_evidence ? 1.0 / 3 : std::min(StudentCdf(z, blocks - 1), 1 - by_chance);
  }
  return result;
}

}  // namespace

SupportedTree::SupportedTree(Tree built)
    : tree(std::move(built)),
      traversal(tree),
      splits(Clades(tree, traversal)),
      resolutions(tree.nodes()) {}

SupportedTree::SupportedTree(Tree built, const MethodDistances& distances)
    : SupportedTree(std::move(built)) {
  PairMatrix blind(tree.leaves()), inverse_blocks(tree.leaves());
  for (size_t pair = 0; pair < blind.values().size(); ++pair) {
    const double blocks = distances.held_in.values()[pair];
    blind.values()[pair] = blocks < 2 ? kBlindError * distances.values.values()[pair] : 0;
    inverse_blocks.values()[pair] = 1 / std::max(blocks, 1.0);
  }
  const std::vector<Variances> variances = JackknifeVariances(tree, traversal, distances);
  const auto quartets = [&](const PairMatrix& matrix) {
    return FitBalanced(tree, traversal, matrix).quartets;
  };
  const std::vector<Quartet> own = quartets(distances.values), unseen = quartets(blind),
                             inverse = quartets(inverse_blocks);
  for (const int edge : traversal.order) {
    if (IsInternal(edge))
      resolutions[edge] = Weigh(own[edge], variances[edge], unseen[edge], inverse[edge]);
  }
}

double SupportedTree::Against(const TaxonSet& split) const {
  double most = 0;
  for (int edge = tree.leaves(); edge < tree.nodes(); ++edge) {
    if (support(edge) > most && splits[edge].Contradicts(split)) most = support(edge);
  }
  return most;
}

}  // namespace farris
