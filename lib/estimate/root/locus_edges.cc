#include "lib/estimate/root/locus_edges.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "lib/base/wide_vectors.h"
#include "lib/estimate/distance/distances.h"
#include "lib/gene_tree/paths.h"

namespace farris {
namespace {

constexpr double kLeastCoverage = 0.5;  // of the best row's
// A rate is drawn towards 1 as if by this many more substitutions: dividing by a noisy one would
// add more error than it takes out.
constexpr double kRatePrior = 20;

// The time grows with the square of the taxa. This many, spread over the tree, reach every node
// that is near the root.
constexpr size_t kMostTaxaMeasured = 96;
constexpr float kLongestPath = 4;  // in a given tree; the same cap as GammaDistance's

// Each taxon's turn, if the one furthest from all those before it always comes next.
std::vector<int> RankBySpread(const PairMatrix& distances) {
  std::vector<int> rank(distances.size());
  std::vector<double> to_nearest(distances.size(), std::numeric_limits<double>::infinity());
  for (int turn = 0; turn < distances.size(); ++turn) {
    const int next = std::max_element(to_nearest.begin(), to_nearest.end()) - to_nearest.begin();
    rank[next] = turn;
    to_nearest[next] = -1;
    for (int taxon = 0; taxon < distances.size(); ++taxon)
      to_nearest[taxon] = std::min(to_nearest[taxon], distances(next, taxon));
  }
  return rank;
}

double MeanOfHalves(LocusEdges::Lanes lengths) { return (lengths[0] + lengths[1]) / 2; }

// With gamma rates of shape 1, and capped where sequences are near saturation.
LocusEdges::Lanes GammaDistance(LocusEdges::Lanes share, float saturation) {
  const LocusEdges::Lanes cap = LocusEdges::Lanes{} + 0.84F * saturation;
  share = share < cap ? share : cap;
  return share / (1 - share * (1 / saturation));
}

bool HasEveryLength(const RootedTree& tree) {
  return tree.size() > 0 && std::none_of(tree.length.begin(), tree.length.end() - 1,
                                         [](double length) { return std::isnan(length); });
}

}  // namespace

PooledLoci::PooledLoci(const PairMatrix& own_distances, const DataTraits& traits)
    : distances(own_distances), rank(RankBySpread(distances)) {
  if (!traits.alphabet) return;
  saturation = TraitsOf(*traits.alphabet).saturation;
  shares.reserve(distances.values().size());
  for (const double distance : distances.values())
    shares.push_back(ShareAtDistance(distance, traits));
}

LocusEdges::LocusEdges(const Tree& tree, const Traversal& traversal, const PooledLoci& pooled)
    : tree_(tree), traversal_(traversal), pooled_(pooled) {}

void LocusEdges::ChooseTaxa(const SampledLocus& locus) {
  coverage_.assign(locus.taxa.size(), 0);
  for (size_t row = 0; row < coverage_.size(); ++row) coverage_[row] = locus.matrix.KnownSites(row);
  const double least = kLeastCoverage * *std::max_element(coverage_.begin(), coverage_.end());
  taxa_.clear();
  for (size_t row = 0; row < coverage_.size(); ++row) {
    if (coverage_[row] >= least && (taxa_.empty() || taxa_.back() != locus.taxa[row]))
      taxa_.push_back(locus.taxa[row]);
  }
}

// Thins the taxa if they are many. Returns whether they are enough to meet at a node.
bool LocusEdges::PruneToChosenTaxa() {
  if (taxa_.size() > kMostTaxaMeasured) {
    std::nth_element(taxa_.begin(), taxa_.begin() + kMostTaxaMeasured, taxa_.end(),
                     [&](int a, int b) { return pooled_.rank[a] < pooled_.rank[b]; });
    taxa_.resize(kMostTaxaMeasured);
    std::sort(taxa_.begin(), taxa_.end());
  }
  if (taxa_.size() < 3) {
    corners_.clear();
    pruned_taxa_.clear();
    return false;
  }
  if (taxa_ != pruned_taxa_) Prune();
  return true;
}

// Works up the species tree; `top_` is the pruned tree's node at the top of each subtree.
void LocusEdges::Prune() {
  pruned_taxa_ = taxa_;
  const int leaves = taxa_.size();
  pruned_.Reset(leaves);
  top_.assign(tree_.nodes(), Tree::kNone);
  for (int leaf = 0; leaf < leaves; ++leaf) top_[taxa_[leaf]] = leaf;
  corners_.clear();
  towards_.clear();
  for (auto node = traversal_.order.rbegin(); node != traversal_.order.rend(); ++node) {
    if (tree_.IsLeaf(*node)) continue;
    const auto [a, b] = tree_.Others(*node, traversal_.parent[*node]);
    top_[*node] = std::max(top_[a], top_[b]);
    if (top_[a] == Tree::kNone || top_[b] == Tree::kNone) continue;
    const int fork = leaves + corners_.size();
    if (fork == pruned_.nodes()) {  // nothing of the locus lies above
      pruned_.Connect(top_[a], top_[b]);
      break;
    }
    pruned_.Connect(fork, top_[a]);
    pruned_.Connect(fork, top_[b]);
    top_[*node] = fork;
    corners_.push_back({*node, {}, {}});
    std::array<int, 3>& link = towards_.emplace_back();
    link[tree_.LinkTo(*node, a)] = 0;
    link[tree_.LinkTo(*node, b)] = 1;
    link[tree_.LinkTo(*node, traversal_.parent[*node])] = 2;
  }
  if (taxa_[0] == 0) pruned_.Connect(0, top_[traversal_.order[0]]);
  for (size_t corner = 0; corner < towards_.size(); ++corner) {
    for (int& link : towards_[corner]) link = pruned_.links(leaves + corner)[link];
  }
  pruned_traversal_.Reset(pruned_);
}

// Returns the mean number of sites compared.
double LocusEdges::FillDistances() {
  distances_.resize(pairs_.pairs().size());
  uint64_t sites = 0;
  size_t at = 0;
  for (size_t a = 1; a < taxa_.size(); ++a) {
    for (size_t b = 0; b < a; ++b, ++at) {
      const auto& [first, second] = pairs_.pairs()[at].halves;
      const float pooled = pooled_.shares[PairCount(taxa_[a]) + taxa_[b]];
      Lanes share = {pooled, pooled, pooled, 0};
      if (first.compared && second.compared) {
        using Counts = uint32_t __attribute__((vector_size(sizeof(Lanes))));
        const Lanes counts = __builtin_convertvector(
            (Counts{first.compared, first.different, second.compared, second.different}), Lanes);
        share = __builtin_shufflevector(counts, share, 1, 3, 6, 7) /
                __builtin_shufflevector(counts, Lanes{} + 1, 0, 2, 6, 7);
      }
      distances_[at] = GammaDistance(share, pooled_.saturation);
      sites += pairs_.pairs()[at].sites;
    }
  }
  return static_cast<double>(sites) / at;
}

// For the edge above each node: the legs that start along it from either end, and its length.
void LocusEdges::FindLegs() {
  WithWideVectors([&] { averager_.Run(pruned_, pruned_traversal_, distances_); });
  for (std::vector<Lanes>* values : {&leg_down_, &leg_up_, &length_})
    values->assign(pruned_.nodes(), Lanes{});
  for (const int node : pruned_traversal_.order) {
    if (pruned_.IsLeaf(node)) continue;
    const auto [a, b] = pruned_.Others(node, pruned_traversal_.parent[node]);
    const Lanes between = averager_.reach(a).sibling;
    leg_down_[a] =
        (between + averager_.reach(a).above_parent - averager_.reach(b).above_parent) / 2;
    leg_down_[b] = between - leg_down_[a];
    leg_up_[node] = averager_.reach(a).above_parent - leg_down_[a];
    length_[node] =
        pruned_traversal_.parent[node] == 0 ? leg_up_[node] : leg_down_[node] - between / 2;
    length_[a] = leg_down_[a];
    length_[b] = leg_down_[b];
  }
}

const std::vector<LocusEdges::Corner>& LocusEdges::Measure(const SampledLocus& locus) {
  locus.matrix.Prefetch();
  ChooseTaxa(locus);
  if (!PruneToChosenTaxa()) return corners_;
  pairs_.Load(locus, taxa_);
  return MeasureCorners(WithWideVectors([&] { return FillDistances(); }));
}

const std::vector<LocusEdges::Corner>& LocusEdges::Measure(const KeptLocus& locus,
                                                           const GeneTrees& trees) {
  RootedTree tree = locus.Tree();
  taxa_.clear();
  for (const int32_t row : tree.row) {
    if (row != RootedTree::kNone) taxa_.push_back(trees.individuals()[row].taxon);
  }
  std::sort(taxa_.begin(), taxa_.end());
  taxa_.erase(std::unique(taxa_.begin(), taxa_.end()), taxa_.end());
  if (!HasEveryLength(tree)) taxa_.clear();
  if (!PruneToChosenTaxa()) return corners_;

  // Each chosen taxon's first tip stands for it.
  std::vector<bool> has_tip(taxa_.size());
  for (int32_t& row : tree.row) {
    if (row == RootedTree::kNone) continue;
    const int taxon = trees.individuals()[row].taxon;
    const size_t leaf = std::lower_bound(taxa_.begin(), taxa_.end(), taxon) - taxa_.begin();
    const bool stands = leaf < taxa_.size() && taxa_[leaf] == taxon && !has_tip[leaf];
    row = stands ? static_cast<int32_t>(leaf) : RootedTree::kNone;
    if (stands) has_tip[leaf] = true;
  }
  const std::vector<TipPath> paths = PathsBetweenTips(tree, taxa_.size());
  distances_.clear();
  for (size_t a = 1; a < taxa_.size(); ++a) {
    for (size_t b = 0; b < a; ++b) {
      const float length = std::min<float>(paths[PairCount(a) + b].length, kLongestPath);
      distances_.push_back(
          Lanes{length, length, static_cast<float>(pooled_.distances(taxa_[a], taxa_[b])), 0});
    }
  }
  return MeasureCorners(kSitesOfGeneTree);
}

const std::vector<LocusEdges::Corner>& LocusEdges::MeasureCorners(double sites) {
  FindLegs();
  Lanes total{};
  for (const Lanes& length : length_) total += length;
  substitutions_ = std::max(0.0, sites * (total[0] + total[1]) / 2);
  expected_substitutions_ = std::max(0.0, sites * total[kPooled]);
  slowness_ = (expected_substitutions_ + kRatePrior) / (substitutions_ + kRatePrior);
  inverse_length_ = sites / (expected_substitutions_ + kRatePrior);
  residual_squares_ = 0;
  for (const Lanes& length : length_)
    residual_squares_ += std::pow(MeanOfHalves(RateFreeResidual(length)), 2);
  for (size_t corner = 0; corner < corners_.size(); ++corner) {
    const int node = taxa_.size() + corner;
    for (int link = 0; link < 3; ++link) {
      const int next = towards_[corner][link];
      const bool up = next == pruned_traversal_.parent[node];
      corners_[corner].leg[link] = up ? leg_up_[node] : leg_down_[next];
      corners_[corner].edge[link] = length_[up ? node : next];
    }
  }
  return corners_;
}

// A branch that is long by chance raises the rate, and so shortens every other branch in proportion
// to its length. This is that effect to first order, for branches that are otherwise independent.
double LocusEdges::CovarianceFromRate(Lanes a, Lanes b) const {
  const double share_a = a[kPooled] * inverse_length_, share_b = b[kPooled] * inverse_length_;
  return share_a * share_b * residual_squares_ - share_a * std::pow(MeanOfHalves(b), 2) -
         share_b * std::pow(MeanOfHalves(a), 2);
}

}  // namespace farris
