#include "lib/gene_tree/builder.h"

#include <algorithm>
#include <array>
#include <utility>

#include "lib/base/hash.h"
#include "lib/base/pairs.h"

namespace farris {
namespace {

constexpr double kLeastCoverage = 0.3;  // of the best row's

// Below this share of sites that differ, repeated changes are too rare to mislead parsimony.
constexpr double kLikelihoodFrom = 0.05;

// kFullEdge * (1 - exp(-decay)), as a table so that no maths library can change a merge.
constexpr std::array<uint32_t, 9> kWeightByDecay = {0, 647, 885, 973, 1005, 1017, 1021, 1023, 1024};

// Kimura's two-parameter distance with gamma rates of shape 1/2.
float KimuraGamma(SiteCounts sites, uint32_t transversions) {
  const float compared = sites.compared;
  const float floor = 0.05F * compared;
  const float a = std::max(compared - 2.0F * sites.different + transversions, floor);
  const float b = std::max(compared - 2.0F * transversions, floor);
  const float per_both = compared / (a * b);
  return per_both * per_both * (0.25F * b * b + 0.125F * a * a) - 0.375F;
}

}  // namespace

void GeneTreeBuilder::Build(const Locus& locus, const PairCounts& counts,
                            std::vector<uint32_t>& paths) {
  paths.assign(PairCount(locus.rows().size()), 0);
  ChooseRows(locus);
  if (row_.size() < 4) return;
  const Divergence divergence = MeasureDistances(counts);
  joiner_.Join(row_.size(), distances_, tree_);
  WeighEdges(locus.sites(), divergence);
  SumPaths(paths);
}

void GeneTreeBuilder::ChooseRows(const Locus& locus) {
  coverage_.resize(locus.rows().size());
  int64_t best = 0;
  for (size_t row = 0; row < coverage_.size(); ++row) {
    best = std::max(best, coverage_[row] = locus.KnownSites(row));
  }
  // Shuffled by content, or ties would fall the same way in every locus and add up to support.
  Random random(locus.hash());
  chosen_.clear();
  row_.clear();
  for (size_t row = 0; row < coverage_.size(); ++row) {
    if (coverage_[row] < kLeastCoverage * best) continue;
    chosen_.push_back(row);
    row_.push_back(row);
    std::swap(row_.back(), row_[random.Below(row_.size())]);
  }
  planes_.clear();
  for (const int row : row_) planes_.push_back(locus.planes(row));
}

// Measures in the rows' own order, which suits the cache, and only then shuffles.
GeneTreeBuilder::Divergence GeneTreeBuilder::MeasureDistances(const PairCounts& counts) {
  constexpr float kUnknown = -1;
  Divergence divergence;
  size_t unknown = 0;
  by_rows_.resize(PairCount(coverage_.size()));
  for (size_t i = 1; i < chosen_.size(); ++i) {
    const size_t start = PairCount(chosen_[i]);
    for (size_t j = 0; j < i; ++j) {
      const size_t pair = start + chosen_[j];
      const SiteCounts sites = counts.whole(pair);
      unknown += sites.compared == 0;
      divergence.compared += sites.compared;
      divergence.different += sites.different;
      divergence.transversions += counts.transversions(pair);
      by_rows_[pair] = sites.compared ? KimuraGamma(sites, counts.transversions(pair)) : kUnknown;
    }
  }
  distances_.resize(PairCount(row_.size()));
  float* next = distances_.data();
  for (size_t i = 1; i < row_.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      *next++ = by_rows_[PairIndex(row_[i], row_[j])];
    }
  }
  if (unknown == 0) return divergence;
  double sum = 0;
  for (const float distance : distances_) sum += std::max(distance, 0.0F);
  const float mean = sum / std::max<size_t>(distances_.size() - unknown, 1);
  std::replace(distances_.begin(), distances_.end(), kUnknown, mean);
  return divergence;
}

void GeneTreeBuilder::WeighEdges(int64_t sites, const Divergence& divergence) {
  weight_.assign(tree_.nodes(), kFullEdge);
  parsimony_.Climb(planes_, sites, tree_);
  sites_ = sites;
  by_likelihood_ = divergence.different > kLikelihoodFrom * divergence.compared;
  if (by_likelihood_) {
    likelihood_.Climb(planes_, sites,
                      static_cast<double>(divergence.transversions) / divergence.different, tree_);
    for (int node = tree_.leaves(); node < tree_.nodes(); ++node)
      weight_[node] = kFullEdge * likelihood_.confidence(node);
  } else {
    for (int node = tree_.leaves(); node < tree_.nodes(); ++node) {
      weight_[node] =
          kWeightByDecay[std::min<size_t>(parsimony_.decay(node), kWeightByDecay.size() - 1)];
    }
  }
  weight_[tree_.links(0)[0]] = kFullEdge;  // that edge is leaf 0's own
}

// Without likelihood, changes are too rare to hide one another, and a length is their count.
void GeneTreeBuilder::Export(GeneTree& tree) {
  tree.nodes.clear();
  if (row_.size() < 4) return;
  if (!by_likelihood_) changes_.Count(planes_, Words(sites_), 1, tree_, traversal_);
  const auto length = [&](int node) {
    return by_likelihood_ ? likelihood_.length(node)
                          : static_cast<float>(changes_.on_edge[node]) / sites_;
  };
  // The reverse of a preorder is a postorder. Leaf 0 comes first, as a child of its neighbour.
  const std::vector<int>& order = traversal_.order;
  const int32_t last = order.size();
  tree.nodes.resize(last + 1);
  exported_as_.resize(tree_.nodes());
  exported_as_[order[0]] = last;
  tree.nodes[0] = {last, row_[0], length(order[0]), 1};
  for (int32_t at = 1; at < last; ++at) {
    const int node = order[at];
    tree.nodes[exported_as_[node] = last - at] = {
        exported_as_[traversal_.parent[node]], tree_.IsLeaf(node) ? row_[node] : GeneTree::kNone,
        length(node), static_cast<float>(weight_[node]) / kFullEdge};
  }
}

// With the leaves in depth-first order, two of them meet at the shallowest fork between them.
void GeneTreeBuilder::SumPaths(std::vector<uint32_t>& paths) {
  traversal_.Reset(tree_);
  depth_.assign(tree_.nodes(), 0);
  leaf_order_.assign(1, 0);
  fork_.assign(1, 0);  // the depth at which each leaf parts from the next
  int previous = 0;
  for (const int node : traversal_.order) {
    const int parent = traversal_.parent[node];
    depth_[node] = depth_[parent] + weight_[node];
    if (tree_.IsLeaf(previous)) fork_.back() = depth_[parent];
    if (tree_.IsLeaf(node)) {
      leaf_order_.push_back(node);
      fork_.push_back(0);
    }
    previous = node;
  }
  for (size_t i = 0; i < leaf_order_.size(); ++i) {
    const int a = leaf_order_[i];
    uint32_t fork = fork_[i];
    for (size_t j = i + 1; j < leaf_order_.size(); ++j) {
      const int b = leaf_order_[j];
      paths[PairIndex(row_[a], row_[b])] = depth_[a] + depth_[b] - 2 * fork;
      fork = std::min(fork, fork_[j]);
    }
  }
}

}  // namespace farris
