#include "lib/estimate/root/root.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "lib/estimate/root/legs.h"
#include "lib/estimate/root/node_covariances.h"
#include "lib/estimate/root/triplet_votes.h"
#include "lib/tree/balanced.h"

namespace farris {
namespace {

// Fitted to the true roots of simulated data; see docs/method.md.
constexpr double kSpreadWeight = 0.35, kCovarianceWeight = 1, kVoteWeight = 0.45;
constexpr double kHeightWeight = 0.9, kLengthWeight = 1.15;
constexpr double kVoteFloor = 0.02, kLengthFloor = 0.1;
// Rates that vary by locus and branch add variance to a leg, in proportion to the squares of its
// branches, and so draw the spread towards long legs. That is taken off, with this relative error.
constexpr double kSpreadBias = 0.06, kSpreadBiasError = 0.12;
// They also give the covariance an error that more loci do not shrink, as a share of the variance.
constexpr double kCovarianceBias = 0.15;
// Between these ratios of signal to misfit, trust moves over to the coalescent's signal.
constexpr double kFaintSignal = 1.5, kPlainSignal = 2.5;
constexpr double kBlocksForVariance = 4;  // a variance from few blocks is often far too small

using Nodes = std::vector<NodeEvidence>;

using Legs = std::vector<std::array<Leg, 3>>;

struct Bias {
  std::array<double, 3> size{};
  double error = 0;
};

Bias NoBias(int /*node*/) { return {}; }

Bias SpreadBias(const NodeEvidence& node, const std::array<Leg, 3>& legs) {
  const double squares = (legs[0].squares + legs[1].squares + legs[2].squares) / 3;
  if (squares == 0) return {};
  const double variance = std::min(kSpreadBias * squares, node.leg_variance);
  Bias bias{{}, kSpreadBiasError * variance};
  for (int i = 0; i < 3; ++i) bias.size[i] = variance * (legs[i].squares / squares - 1);
  return bias;
}

// Each score, less its bias, over its error.
template <typename BiasOf>
Bearings Standardise(const Nodes& nodes, Contrast NodeEvidence::*rule, BiasOf bias_of) {
  Bearings z(nodes.size());
  for (size_t node = 0; node < nodes.size(); ++node) {
    const Contrast& contrast = nodes[node].*rule;
    const Bias bias = bias_of(node);
    const double widening =
        1 + std::pow(kBlocksForVariance / std::max(nodes[node].blocks - 2, 1), 2);
    for (int i = 0; i < 3; ++i) {
      const double variance = contrast.variance[i] * widening + bias.error * bias.error;
      z[node][i] = variance > 0 ? (contrast.score[i] - bias.size[i]) / std::sqrt(variance) : 0;
    }
  }
  return z;
}

// Away from the root, a leg's length less the height of its taxa is the same in both directions.
// Towards the root it is more.
Bearings ByHeights(const Legs& legs) {
  Bearings bearings(legs.size());
  for (size_t node = 0; node < legs.size(); ++node) {
    const auto excess = [&](int i) { return legs[node][i].length - legs[node][i].height; };
    const double most = std::max({excess(0), excess(1), excess(2)});
    for (int i = 0; i < 3; ++i) bearings[node][i] = excess(i) == most;
  }
  return bearings;
}

// The log of the chance that a point, dropped anywhere on the tree, falls on each edge.
std::vector<double> ByLength(std::vector<double> lengths) {
  const double mean = std::accumulate(lengths.begin(), lengths.end(), 0.0) / (lengths.size() - 1);
  for (double& length : lengths) length = mean > 0 ? std::log(length / mean + kLengthFloor) : 0;
  return lengths;
}

// Large values are damped, so that no one node can drag the root across the tree.
std::vector<double> DampedScores(const Tree& tree, const Traversal& traversal, Bearings z) {
  for (std::array<double, 3>& node : z) {
    for (double& value : node) value = 2 * std::asinh(value / 2);
  }
  return ScoreEdges(tree, traversal, z);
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
double CoalescentSignal(const Tree& tree, const Traversal& traversal, const Nodes& nodes) {
  const Bearings z = Standardise(nodes, &NodeEvidence::covariance, NoBias);
  const std::vector<double> scores = ScoreEdges(tree, traversal, z);
  std::vector<int> way = traversal.parent;
  for (int node = std::max_element(scores.begin() + 1, scores.end()) - scores.begin(); node != 0;
       node = traversal.parent[node]) {
    way[traversal.parent[node]] = node;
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

absl::StatusOr<std::vector<double>> RootSupport(const Tree& tree, const Traversal& traversal,
                                                const PairMatrix& pooled,
                                                const std::vector<double>& heights,
                                                const TripletSums& sums, const SamplePass& pass) {
  FARRIS_ASSIGN(const Nodes nodes, WeighNodes(tree, traversal, pooled, pass));
  const auto [by_spread, by_coupling] = VoteOnRoot(tree, traversal, sums);
  const auto scores = [&](Contrast NodeEvidence::*rule, auto bias) {
    return DampedScores(tree, traversal, Standardise(nodes, rule, bias));
  };

  // Where the coalescent shows, the rules are pieces of evidence, and multiply.
  std::vector<double> lengths = FitBalanced(tree, traversal, pooled).lengths;
  for (double& length : lengths) length = std::max(length, 0.0);
  const Legs legs = MeasureLegs(tree, traversal, lengths, heights);
  const std::vector<double> spread =
      scores(&NodeEvidence::spread, [&](int node) { return SpreadBias(nodes[node], legs[node]); });
  const std::vector<double> covariance = scores(&NodeEvidence::covariance, [&](int node) {
    return Bias{{}, kCovarianceBias * nodes[node].leg_variance};
  });
  const std::vector<double> by_heights = ScoreEdges(tree, traversal, ByHeights(legs));
  const std::vector<double> by_length = ByLength(lengths);
  std::vector<double> log_odds(tree.nodes());
  for (const int edge : traversal.order) {
    log_odds[edge] =
        kSpreadWeight * spread[edge] + kCovarianceWeight * covariance[edge] +
        kVoteWeight * std::log(kVoteFloor + (by_spread[edge] + by_coupling[edge]) / 2) +
        kHeightWeight * by_heights[edge] + kLengthWeight * by_length[edge];
  }
  std::vector<double> support = Shares(log_odds);

  // Where it does not, any of them may be biased, so they are averaged: sure only if all agree.
  const std::vector<double> by_reservoir = Shares(scores(&NodeEvidence::spread, NoBias));
  const double trust = CoalescentSignal(tree, traversal, nodes);
  for (const int edge : traversal.order) {
    const double mean = (by_spread[edge] + by_coupling[edge] + by_reservoir[edge]) / 3;
    support[edge] = std::min(trust * support[edge] + (1 - trust) * mean, 1.0);
  }
  return support;
}

}  // namespace farris
