#include "lib/gene_tree/builder.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <span>
#include <utility>

#include "lib/base/hash.h"
#include "lib/base/pairs.h"
#include "lib/base/wide_vectors.h"
#include "lib/locus/planes.h"

namespace farris {
namespace {

// A fragment is often misplaced, and disturbs its neighbours too (Sayyari, Whitfield and Mirarab
// 2017, Mol. Biol. Evol. 34: 3279). So a row needs this share of the fullest row's sites, and the
// greater share if it is short as well.
constexpr double kLeastCoverage = 0.3, kLeastCoverageIfShort = 0.5;
constexpr double kShortRowSites = 300;

// Below this share of sites that differ, repeated changes are too rare to mislead parsimony.
constexpr double kLikelihoodFrom = 0.065;

// kFullEdge * (1 - exp(-decay)), as a table so that no maths library can change a merge.
constexpr std::array<uint32_t, 9> kWeightByDecay = {0, 647, 885, 973, 1005, 1017, 1021, 1023, 1024};

// Kimura's two-parameter distance with gamma rates of shape 1/2; NaN if no site was compared.
float KimuraGamma(float compared, float different, float transversions) {
  const float floor = 0.05F * compared;
  const float a = std::max(compared - 2 * different + transversions, floor);
  const float b = std::max(compared - 2 * transversions, floor);
  const float per_both = compared / (a * b);
  return per_both * per_both * (0.25F * b * b + 0.125F * a * a) - 0.375F;
}

// With gamma rates of shape 1; NaN if no site was compared.
float ProteinGamma(float compared, float different) {
  constexpr auto kPerSaturation = static_cast<float>(1 / TraitsOf(Alphabet::kProtein).saturation);
  return different / std::max(compared - kPerSaturation * different, 0.05F * compared);
}

void FillUnknownWithMean(std::span<float> distances) {
  double sum = 0;
  size_t known = 0;
  for (const float distance : distances) {
    if (!std::isnan(distance)) sum += distance, ++known;
  }
  const float mean = sum / std::max<size_t>(known, 1);
  std::replace_if(
      distances.begin(), distances.end(), [](float distance) { return std::isnan(distance); },
      mean);
}

}  // namespace

void GeneTreeBuilder::Build(const Locus& locus, const PairCounts& counts,
                            std::vector<uint32_t>& paths) {
  paths.resize(PairCount(locus.rows().size()));
  of_snps_ = !locus.traits().has_constant_sites;
  alphabet_ = locus.matrix().alphabet();
  ChooseRows(locus);
  if (row_.size() < 4) return std::fill(paths.begin(), paths.end(), 0);
  JoinIdenticalRows(locus);
  const Divergence divergence = WithWideVectors([&] { return MeasureDistances(counts); });
  joiner_.JoinSubtrees(tops_, distances_, tree_);
  WeighEdges(locus.sites(), divergence);
  traversal_.Reset(tree_);
  MeasureDepths();
  WithWideVectors([&] { SumPaths(paths); });
}

void GeneTreeBuilder::ChooseRows(const Locus& locus) {
  coverage_.resize(locus.rows().size());
  int64_t best = 0;
  for (size_t row = 0; row < coverage_.size(); ++row) {
    best = std::max(best, coverage_[row] = locus.KnownSites(row));
  }
  const double least = std::clamp(of_snps_ ? 0 : kShortRowSites, kLeastCoverage * best,
                                  kLeastCoverageIfShort * best);
  // Shuffled by content, or ties would fall the same way in every locus and add up to support.
  Random random(locus.hash());
  row_.clear();
  for (size_t row = 0; row < coverage_.size(); ++row) {
    if (coverage_[row] < least) continue;
    row_.push_back(row);
    std::swap(row_.back(), row_[random.Below(row_.size())]);
  }
  planes_.clear();
  for (const int row : row_) planes_.push_back(locus.matrix().planes(row));
}

// Samples of one population, and short loci, have many. Joining them first spares neighbour joining
// most of its work.
void GeneTreeBuilder::JoinIdenticalRows(const Locus& locus) {
  const int leaves = row_.size();
  tree_.Reset(leaves);
  tops_.clear();
  const size_t row_bytes = locus.matrix().row_bytes();
  const size_t last_slot = 2 * std::bit_ceil(row_.size()) - 1;
  first_with_bases_.assign(last_slot + 1, Tree::kNone);
  haplotypes_.assign(coverage_.size(), {});  // by row, until the empty ones are dropped
  for (int leaf = 0, fork = leaves; leaf < leaves; ++leaf) {
    size_t slot = HashBytes(planes_[leaf], row_bytes) & last_slot;
    while (first_with_bases_[slot] != Tree::kNone &&
           std::memcmp(planes_[first_with_bases_[slot]], planes_[leaf], row_bytes) != 0) {
      slot = (slot + 1) & last_slot;
    }
    const bool is_new = first_with_bases_[slot] == Tree::kNone;
    if (is_new) first_with_bases_[slot] = leaf;
    // The last fork is left for neighbour joining, which needs three subtrees.
    if (is_new || fork == tree_.nodes() - 1) {
      haplotypes_[row_[leaf]] = {row_[leaf], static_cast<int>(tops_.size()), 1};
      tops_.push_back(leaf);
      continue;
    }
    Haplotype& haplotype = haplotypes_[row_[first_with_bases_[slot]]];
    ++haplotype.copies;
    tree_.Connect(fork, std::exchange(tops_[haplotype.subtree], fork));
    tree_.Connect(fork++, leaf);
  }
  std::erase_if(haplotypes_, [](const Haplotype& haplotype) { return haplotype.copies == 0; });
  haplotype_of_.resize(tops_.size());
  for (size_t at = 0; at < haplotypes_.size(); ++at) haplotype_of_[haplotypes_[at].subtree] = at;
}

// Each row of the counts is read along its length. Taking the rows in the order of their subtrees
// keeps the cells that are written in the cache. The middle loop stands apart so that the compiler
// can make it work on several pairs at once.
GeneTreeBuilder::Divergence GeneTreeBuilder::MeasureDistances(const PairCounts& counts) {
  const size_t count = haplotypes_.size();
  Divergence divergence;
  bool any_unknown = false;
  distances_.resize(PairCount(count));
  row_counts_.resize(3 * count);
  row_distances_.resize(count);
  int32_t *const compared = row_counts_.data(), *const different = compared + count,
                 *const transversions = different + count;
  for (size_t subtree = 0; subtree < count; ++subtree) {
    const size_t i = haplotype_of_[subtree];
    const Haplotype own = haplotypes_[i];
    constexpr int kPairsInALine = 8, kMostPairsAhead = 1024;
    const int next_row = subtree + 1 < count ? haplotypes_[haplotype_of_[subtree + 1]].row : 0;
    for (int other = 0; other < std::min(next_row, kMostPairsAhead); other += kPairsInALine)
      counts.Prefetch(PairCount(next_row) + other);
    Divergence with_own;
    for (size_t j = 0; j < i; ++j) {
      const Haplotype other = haplotypes_[j];
      const size_t pair = PairCount(own.row) + other.row;
      const SiteCounts sites = counts.whole(pair);
      any_unknown |= sites.compared == 0;
      with_own.compared += other.copies * (compared[j] = sites.compared);
      with_own.different += other.copies * (different[j] = sites.different);
      with_own.transversions += other.copies * (transversions[j] = counts.transversions(pair));
    }
    if (of_snps_) {
      for (size_t j = 0; j < i; ++j)
        row_distances_[j] = static_cast<float>(different[j]) / static_cast<float>(compared[j]);
    } else if (alphabet_ == Alphabet::kProtein) {
      for (size_t j = 0; j < i; ++j) row_distances_[j] = ProteinGamma(compared[j], different[j]);
    } else {
      for (size_t j = 0; j < i; ++j)
        row_distances_[j] = KimuraGamma(compared[j], different[j], transversions[j]);
    }
    for (size_t j = 0; j < i; ++j)
      distances_[PairIndex(own.subtree, haplotypes_[j].subtree)] = row_distances_[j];
    divergence.compared +=
        own.copies * with_own.compared + PairCount(own.copies) * coverage_[own.row];
    divergence.different += own.copies * with_own.different;
    divergence.transversions += own.copies * with_own.transversions;
  }
  if (any_unknown) FillUnknownWithMean(distances_);
  return divergence;
}

void GeneTreeBuilder::WeighEdges(int64_t sites, const Divergence& divergence) {
  weight_.assign(tree_.nodes(), kFullEdge);
  parsimony_.Climb(planes_, sites, tree_, alphabet_);
  sites_ = sites;
  by_likelihood_ = !of_snps_ && divergence.different > kLikelihoodFrom * divergence.compared;
  if (by_likelihood_) {
    likelihood_.Climb(planes_, sites,
                      static_cast<double>(divergence.transversions) / divergence.different, tree_,
                      alphabet_);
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
void GeneTreeBuilder::Export(RootedTree& tree) {
  const size_t nodes = row_.size() < 4 ? 0 : tree_.nodes();
  tree.parent.assign(nodes, RootedTree::kNone);
  tree.row.assign(nodes, RootedTree::kNone);
  tree.length.assign(nodes, 0);
  tree.support.assign(nodes, 1);
  if (row_.size() < 4) return;
  if (!by_likelihood_) changes_.CountOnEdges(planes_, Words(sites_), tree_, traversal_, alphabet_);
  const auto length = [&](int node) {
    return by_likelihood_ ? likelihood_.length(node)
                          : static_cast<float>(changes_.on_edge[node]) / sites_;
  };
  // The reverse of a preorder is a postorder. Leaf 0 comes first, as a child of its neighbour.
  const std::vector<int>& order = traversal_.order;
  const int32_t last = order.size();
  exported_as_.resize(tree_.nodes());
  tree.parent[0] = exported_as_[order[0]] = last;
  tree.row[0] = row_[0];
  tree.length[0] = length(order[0]);
  for (int32_t at = last - 1; at > 0; --at) {
    const int node = order[last - at];
    exported_as_[node] = at;
    tree.parent[at] = exported_as_[traversal_.parent[node]];
    if (tree_.IsLeaf(node)) tree.row[at] = row_[node];
    tree.length[at] = length(node);
    tree.support[at] = static_cast<float>(weight_[node]) / kFullEdge;
  }
}

void GeneTreeBuilder::MeasureDepths() {
  constexpr size_t kWholeVectors = 16;
  depth_.assign(tree_.nodes(), 0);
  row_depth_.assign((coverage_.size() + kWholeVectors - 1) / kWholeVectors * kWholeVectors, 0);
  if_in_tree_.assign(row_depth_.size(), 0);
  for (const int row : row_) if_in_tree_[row] = UINT32_MAX;
  in_order_.assign(1, {row_[0], 0});
  uint32_t fork_depth = 0;
  for (int previous = 0; const int node : traversal_.order) {
    const int parent = traversal_.parent[node];
    depth_[node] = depth_[parent] + weight_[node];
    if (tree_.IsLeaf(previous)) fork_depth = depth_[parent];
    if (tree_.IsLeaf(node)) {
      row_depth_[row_[node]] = depth_[node];
      in_order_.push_back({row_[node], fork_depth});
    }
    previous = node;
  }
}

// With the leaves in depth-first order, two of them meet at the shallowest fork between them. One
// pass finds where each meets those before it, and a pass backwards does the rest.
void GeneTreeBuilder::SumPaths(std::vector<uint32_t>& paths) {
  for (size_t row = 1; row < coverage_.size(); ++row) {
    if (!if_in_tree_[row]) std::fill_n(&paths[PairCount(row)], row, 0);
  }
  const auto pass_fork = [&](uint32_t fork_depth) {
    for (uint32_t& meeting : meeting_depth_) meeting = std::min(meeting, fork_depth);
  };
  meeting_depth_.assign(row_depth_.size(), 0);  // which stays until the pass reaches the row
  for (const auto [row, fork_depth] : in_order_) {
    pass_fork(fork_depth);
    uint32_t* const out = paths.data() + PairCount(row);
    const uint32_t own = meeting_depth_[row] = row_depth_[row];
    for (int other = 0; other < row; ++other)
      out[other] = ((own + row_depth_[other]) & if_in_tree_[other]) - 2 * meeting_depth_[other];
  }
  std::ranges::fill(meeting_depth_, 0);
  for (size_t place = in_order_.size(); place-- > 0;) {
    const auto [row, fork_depth] = in_order_[place];
    uint32_t* const out = paths.data() + PairCount(row);
    meeting_depth_[row] = row_depth_[row];
    for (int other = 0; other < row; ++other) out[other] -= 2 * meeting_depth_[other];
    pass_fork(fork_depth);
  }
}

}  // namespace farris
