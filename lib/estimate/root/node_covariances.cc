#include "lib/estimate/root/node_covariances.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>

#include "lib/base/wide_vectors.h"

namespace farris {
namespace {

constexpr int kNodeBlocks = SamplePass::kBlocks;
constexpr size_t kMostGeneTrees = 2048;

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

void AddAsMeasured(LocusEdges::Corner corner, double weight, NodeSums& sums) {
  for (LocusEdges::Lanes& leg : corner.leg) leg = LocusEdges::Residual(leg);
  for (LocusEdges::Lanes& edge : corner.edge) edge = LocusEdges::Residual(edge);
  sums.weight += weight;
  sums.legs.Add(corner.leg, weight);
  sums.edges.Add(corner.edge, weight);
}

void AddRateFree(const LocusEdges& locus, LocusEdges::Corner corner, double weight,
                 NodeSums& sums) {
  for (LocusEdges::Lanes& leg : corner.leg) leg = locus.RateFreeResidual(leg);
  for (LocusEdges::Lanes& edge : corner.edge) edge = locus.RateFreeResidual(edge);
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

// By block and then node. Threads may add to different blocks at once.
class SumsByNode {
 public:
  explicit SumsByNode(const Tree& tree)
      : tree_(tree),
        as_measured_(Cell(tree.leaves(), kNodeBlocks)),
        rate_free_(as_measured_.size()) {}

  void Add(const LocusEdges& locus, const std::vector<LocusEdges::Corner>& corners, int block) {
    const double weight_as_measured = LocusWeight(locus.expected_substitutions()),
                 weight_rate_free = LocusWeight(locus.substitutions());
    WithWideVectors([&] {
      for (const LocusEdges::Corner& corner : corners) {
        const size_t cell = Cell(corner.node, block);
        AddAsMeasured(corner, weight_as_measured, as_measured_[cell]);
        AddRateFree(locus, corner, weight_rate_free, rate_free_[cell]);
      }
    });
  }

  NodeCovariances Weigh() const {
    NodeCovariances nodes{std::vector<NodeEvidence>(tree_.nodes()),
                          std::vector<NodeEvidence>(tree_.nodes())};
    for (int node = tree_.leaves(); node < tree_.nodes(); ++node) {
      nodes.as_measured[node] = WeighNode(BlocksOf(node, as_measured_));
      nodes.rate_free[node] = WeighNode(BlocksOf(node, rate_free_));
    }
    return nodes;
  }

 private:
  size_t Cell(int node, size_t block) const {
    return block * (tree_.nodes() - tree_.leaves()) + node - tree_.leaves();
  }
  std::array<NodeSums, kNodeBlocks> BlocksOf(int node, const std::vector<NodeSums>& sums) const {
    std::array<NodeSums, kNodeBlocks> blocks;
    for (int block = 0; block < kNodeBlocks; ++block) blocks[block] = sums[Cell(node, block)];
    return blocks;
  }

  const Tree& tree_;
  std::vector<NodeSums> as_measured_, rate_free_;
};

}  // namespace

absl::StatusOr<NodeCovariances> WeighNodes(const Tree& tree, const Traversal& traversal,
                                           const PooledLoci& pooled, const SamplePass& pass) {
  SumsByNode sums(tree);
  std::vector<std::unique_ptr<LocusEdges>> scratch(pass.parts());
  for (auto& edges : scratch) edges = std::make_unique<LocusEdges>(tree, traversal, pooled);
  FARRIS_TRY(pass.Run([&](int part, const SampledLocus& locus) {
    sums.Add(*scratch[part], scratch[part]->Measure(locus), SamplePass::BlockOf(locus));
  }));
  return sums.Weigh();
}

absl::StatusOr<NodeCovariances> WeighNodes(const Tree& tree, const Traversal& traversal,
                                           const PooledLoci& pooled, const GeneTrees& trees,
                                           const Progress& progress) {
  const std::vector<const KeptLocus*> loci = trees.Lowest(kMostGeneTrees);
  SumsByNode sums(tree);
  LocusEdges edges(tree, traversal, pooled);
  for (size_t done = 0; done < loci.size(); ++done) {
    FARRIS_TRY(Report(progress, done, loci.size()));
    sums.Add(edges, edges.Measure(*loci[done], trees), loci[done]->block_key() % kNodeBlocks);
  }
  return sums.Weigh();
}

}  // namespace farris
