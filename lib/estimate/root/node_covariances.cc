#include "lib/estimate/root/node_covariances.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>

#include "lib/estimate/root/locus_edges.h"

namespace farris {
namespace {

constexpr int kNodeBlocks = SamplePass::kBlocks;

// Weighted sums over loci for three lengths. A product takes one factor from each half.
struct LengthMoments {
  std::array<double, 3> sum{};
  std::array<double, 3> square{};
  std::array<double, 3> cross{};  // of the other two

  void Add(const std::array<LocusEdges::Lanes, 3>& lengths, double weight) {
    for (int i = 0; i < 3; ++i) {
      const LocusEdges::Lanes own = lengths[i], a = lengths[(i + 1) % 3], b = lengths[(i + 2) % 3];
      sum[i] += weight * ((own[0] + own[1]) / 2);
      square[i] += weight * (own[0] * own[1]);
      cross[i] += weight * ((a[0] * b[1] + a[1] * b[0]) / 2);
    }
  }
  void Add(const LengthMoments& other, double sign) {
    for (int i = 0; i < 3; ++i) {
      sum[i] += sign * other.sum[i];
      square[i] += sign * other.square[i];
      cross[i] += sign * other.cross[i];
    }
  }
};

struct NodeSums {
  double weight = 0;
  LengthMoments legs, edges;
  std::array<double, 3> edge_bias{};

  void Add(const NodeSums& other, double sign) {
    weight += sign * other.weight;
    legs.Add(other.legs, sign);
    edges.Add(other.edges, sign);
    for (int i = 0; i < 3; ++i) edge_bias[i] += sign * other.edge_bias[i];
  }
  double Variance(const LengthMoments& of, int i) const {
    return (of.square[i] - of.sum[i] * of.sum[i] / weight) / weight;
  }
  double Covariance(const LengthMoments& of, int i) const {
    return (of.cross[i] - of.sum[(i + 1) % 3] * of.sum[(i + 2) % 3] / weight) / weight;
  }
  double SpreadScore(int i) const {
    return (2 * Covariance(legs, i) - Variance(legs, (i + 1) % 3) - Variance(legs, (i + 2) % 3)) /
           4;
  }
  double CovarianceScore(int i) const { return Covariance(edges, i) - edge_bias[i] / weight; }
};

// Between equal weights, right where the coalescent is the noise, and the count, where sites are.
double LocusWeight(double substitutions) { return std::sqrt(substitutions + 1); }

void AddAsMeasured(const LocusEdges& locus, LocusEdges::Corner corner, NodeSums& sums) {
  for (LocusEdges::Lanes& leg : corner.leg) leg = LocusEdges::Residual(leg);
  for (LocusEdges::Lanes& edge : corner.edge) edge = LocusEdges::Residual(edge);
  const double weight = LocusWeight(locus.expected_substitutions());
  sums.weight += weight;
  sums.legs.Add(corner.leg, weight);
  sums.edges.Add(corner.edge, weight);
}

void AddRateFree(const LocusEdges& locus, LocusEdges::Corner corner, NodeSums& sums) {
  for (LocusEdges::Lanes& leg : corner.leg) leg = locus.RateFreeResidual(leg);
  for (LocusEdges::Lanes& edge : corner.edge) edge = locus.RateFreeResidual(edge);
  const double weight = LocusWeight(locus.substitutions());
  sums.weight += weight;
  sums.legs.Add(corner.leg, weight);
  sums.edges.Add(corner.edge, weight);
  for (int i = 0; i < 3; ++i) {
    sums.edge_bias[i] +=
        weight * locus.CovarianceFromRate(corner.edge[(i + 1) % 3], corner.edge[(i + 2) % 3]);
  }
}

Contrast Jackknife(const NodeSums& total, std::span<const NodeSums> blocks,
                   double (NodeSums::*score)(int) const) {
  const auto centred = [&](const NodeSums& sums) {
    const double a = (sums.*score)(0), b = (sums.*score)(1), c = (sums.*score)(2),
                 mean = (a + b + c) / 3;
    return std::array{a - mean, b - mean, c - mean};
  };
  Contrast contrast{centred(total), {}, (total.*score)(0) - centred(total)[0]};
  for (const NodeSums& block : blocks) {
    if (block.weight == 0) continue;
    NodeSums rest = total;
    rest.Add(block, -1);
    const std::array<double, 3> without = centred(rest);
    for (int i = 0; i < 3; ++i)
      contrast.variance[i] += (without[i] - contrast.score[i]) * (without[i] - contrast.score[i]);
  }
  return contrast;
}

NodeEvidence WeighNode(std::span<const NodeSums> blocks) {
  NodeEvidence evidence;
  NodeSums total;
  for (const NodeSums& block : blocks) {
    total.Add(block, 1);
    evidence.blocks += block.weight > 0;
  }
  if (evidence.blocks < 3) return evidence;
  evidence.weight = total.weight;
  evidence.spread = Jackknife(total, blocks, &NodeSums::SpreadScore);
  evidence.covariance = Jackknife(total, blocks, &NodeSums::CovarianceScore);
  for (int i = 0; i < 3; ++i)
    evidence.leg_variance += std::max(total.Variance(total.legs, i), 0.0) / 3;
  return evidence;
}

}  // namespace

absl::StatusOr<NodeCovariances> WeighNodes(const Tree& tree, const Traversal& traversal,
                                           const PairMatrix& pooled, const SamplePass& pass) {
  const size_t cells = static_cast<size_t>(tree.nodes() - tree.leaves()) * kNodeBlocks;
  std::vector<NodeSums> as_measured(cells), rate_free(cells);
  const auto first_block = [&](int node) { return (node - tree.leaves()) * size_t{kNodeBlocks}; };
  std::vector<std::unique_ptr<LocusEdges>> scratch(pass.parts());
  for (auto& edges : scratch) edges = std::make_unique<LocusEdges>(tree, traversal, pooled);
  const auto add = [&](int part, const SampledLocus& locus) {
    LocusEdges& edges = *scratch[part];
    for (const LocusEdges::Corner& corner : edges.Measure(locus)) {
      const size_t cell = first_block(corner.node) + SamplePass::BlockOf(locus);
      AddAsMeasured(edges, corner, as_measured[cell]);
      AddRateFree(edges, corner, rate_free[cell]);
    }
  };
  FARRIS_TRY(pass.Run(add));
  NodeCovariances nodes{std::vector<NodeEvidence>(tree.nodes()),
                        std::vector<NodeEvidence>(tree.nodes())};
  for (int node = tree.leaves(); node < tree.nodes(); ++node) {
    nodes.as_measured[node] = WeighNode({&as_measured[first_block(node)], kNodeBlocks});
    nodes.rate_free[node] = WeighNode({&rate_free[first_block(node)], kNodeBlocks});
  }
  return nodes;
}

}  // namespace farris
