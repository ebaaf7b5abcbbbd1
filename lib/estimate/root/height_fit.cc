#include "lib/estimate/root/height_fit.h"

#include <algorithm>
#include <cmath>

namespace farris {
namespace {

// Over a subtree's taxa, of the distance from its top node less the height.
struct Residuals {
  double taxa = 1;
  double mean = 0;
  double squares = 0;  // about the mean
};

Residuals PoolResiduals(const Residuals& a, double to_a, const Residuals& b, double to_b) {
  const double taxa = a.taxa + b.taxa, gap = (a.mean + to_a) - (b.mean + to_b);
  return {taxa, b.mean + to_b + gap * a.taxa / taxa,
          a.squares + b.squares + gap * gap * a.taxa * b.taxa / taxa};
}

}  // namespace

RootFit FitRootToHeights(const Subtrees& subtrees, const ByEdge& lengths,
                         const std::vector<double>& heights, double sites) {
  std::vector<Residuals> residuals(subtrees.size());
  for (const int subtree : subtrees.order()) {
    if (subtrees[subtree].IsLeaf()) {
      residuals[subtree].mean = -heights[subtrees[subtree].leaf];
      continue;
    }
    const auto [a, b] = subtrees[subtree].halves;
    residuals[subtree] = PoolResiduals(residuals[a], lengths[Subtrees::Stem(a)], residuals[b],
                                       lengths[Subtrees::Stem(b)]);
  }
  // No fit is truly closer than the error of counting substitutions on a branch.
  const double counting_error = MeanOverEdges(lengths) / sites;
  RootFit fit{ByEdge(subtrees.edges()), ByEdge(subtrees.edges())};
  for (int edge = 1; edge < subtrees.edges(); ++edge) {
    const Residuals &below = residuals[Subtrees::Below(edge)],
                    &above = residuals[Subtrees::Above(edge)];
    const double length = lengths[edge];
    const double position = fit.position[edge] =
        length > 0 ? std::clamp(0.5 + (above.mean - below.mean) / (2 * length), 0.0, 1.0) : 0.5;
    const Residuals all = PoolResiduals(below, position * length, above, (1 - position) * length);
    fit.score[edge] = -std::log(all.squares / all.taxa + counting_error);
  }
  return fit;
}

}  // namespace farris
