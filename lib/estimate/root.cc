#include "lib/estimate/root.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lib/estimate/root_bearings.h"
#include "lib/estimate/root_votes.h"

namespace farris {
namespace {

// Fitted by maximum likelihood to the true roots of simulated data; see docs/method.md.
constexpr double kSpreadWeight = 1.6, kCovarianceWeight = 1.3, kVoteWeight = 0.65;
constexpr double kVoteFloor = 0.02;
// Errors that more loci do not shrink. Rates that vary from branch to branch bias the spread, in
// proportion to the legs' squared length, and the covariance, in proportion to their variance.
constexpr double kSpreadBias = 0.04, kCovarianceBias = 0.15;
// Between these ratios of signal to misfit, trust moves over to the coalescent's signal.
constexpr double kFaintSignal = 1.5, kPlainSignal = 2.5;
constexpr double kBlocksForVariance = 4;  // a variance from few blocks is often far too small

using Nodes = std::vector<NodeEvidence>;

// Each score over its error, which takes in `bias(node)`.
template <typename Bias>
Bearings Standardise(const Nodes& nodes, Contrast NodeEvidence::*rule, Bias bias) {
  Bearings z(nodes.size());
  for (size_t node = 0; node < nodes.size(); ++node) {
    const Contrast& contrast = nodes[node].*rule;
    const double widening =
        1 + std::pow(kBlocksForVariance / std::max(nodes[node].blocks - 2, 1), 2);
    for (int i = 0; i < 3; ++i) {
      const double variance = contrast.variance[i] * widening + std::pow(bias(nodes[node]), 2);
      z[node][i] = variance > 0 ? contrast.score[i] / std::sqrt(variance) : 0;
    }
  }
  return z;
}

double NoBias(const NodeEvidence&) { return 0; }

// Large values are damped, so that no one node can drag the root across the tree.
std::vector<double> DampedScores(const Tree& tree, const Walk& walk, Bearings z) {
  for (std::array<double, 3>& node : z) {
    for (double& value : node) value = 2 * std::asinh(value / 2);
  }
  return ScoreEdges(tree, walk, z);
}

// From log odds to shares. Node 0 is below no edge.
std::vector<double> Shares(std::vector<double> scores) {
  const double best = *std::max_element(scores.begin() + 1, scores.end());
  for (double& score : scores) score = std::exp(score - best);
  scores[0] = 0;
  const double total = std::accumulate(scores.begin(), scores.end(), 0.0);
  for (double& score : scores) score /= total;
  return scores;
}

// From 0 to 1, how plainly the branches' covariances are the coalescent's. If they are, every node
// points to one root, and its other two directions tie.
double CoalescentSignal(const Tree& tree, const Walk& walk, const Nodes& nodes) {
  const Bearings z = Standardise(nodes, &NodeEvidence::covariance, NoBias);
  const std::vector<double> scores = ScoreEdges(tree, walk, z);
  std::vector<int> way = walk.parent;
  for (int node = std::max_element(scores.begin() + 1, scores.end()) - scores.begin(); node != 0;
       node = walk.parent[node]) {
    way[walk.parent[node]] = node;
  }
  double signal = 0, misfit = 0;
  const double count = tree.nodes() - tree.leaves();
  for (int node = tree.leaves(); node < tree.nodes(); ++node) {
    const int link = tree.LinkTo(node, way[node]);
    signal += z[node][link] / count;
    misfit += std::pow(z[node][(link + 1) % 3] - z[node][(link + 2) % 3], 2) / 3 / count;
  }
  const double ratio = signal / std::sqrt(std::max(misfit, 1.0));
  return std::clamp((ratio - kFaintSignal) / (kPlainSignal - kFaintSignal), 0.0, 1.0);
}

}  // namespace

absl::StatusOr<std::vector<double>> RootSupport(const Tree& tree, const Walk& walk,
                                                const PairMatrix& pooled, const TripletSums& sums,
                                                const SamplePass& pass) {
  FARRIS_ASSIGN(const Nodes nodes, WeighNodes(tree, walk, pooled, pass));
  const auto [by_spread, by_coupling] = VoteOnRoot(tree, walk, sums);
  const auto scores = [&](Contrast NodeEvidence::*rule, auto bias) {
    return DampedScores(tree, walk, Standardise(nodes, rule, bias));
  };

  // Where the coalescent shows, the rules are pieces of evidence, and multiply.
  const std::vector<double> spread = scores(&NodeEvidence::spread, [](const NodeEvidence& node) {
    return kSpreadBias * node.leg_square;
  });
  const std::vector<double> covariance =
      scores(&NodeEvidence::covariance,
             [](const NodeEvidence& node) { return kCovarianceBias * node.leg_variance; });
  std::vector<double> log_odds(tree.nodes());
  for (const int edge : walk.order) {
    log_odds[edge] = kSpreadWeight * spread[edge] + kCovarianceWeight * covariance[edge] +
                     kVoteWeight * std::log(kVoteFloor + (by_spread[edge] + by_coupling[edge]) / 2);
  }
  std::vector<double> support = Shares(log_odds);

  // Where it does not, any of them may be biased, so they are averaged: sure only if all agree.
  const std::vector<double> by_reservoir = Shares(scores(&NodeEvidence::spread, NoBias));
  const double trust = CoalescentSignal(tree, walk, nodes);
  for (const int edge : walk.order) {
    const double mean = (by_spread[edge] + by_coupling[edge] + by_reservoir[edge]) / 3;
    support[edge] = std::min(trust * support[edge] + (1 - trust) * mean, 1.0);
  }
  return support;
}

}  // namespace farris
