#include "lib/gene_tree/likelihood.h"

#include <algorithm>
#include <array>
#include <memory>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/gene_tree/likelihood.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/gene_tree/gather-inl.h"
#include "lib/gene_tree/pruning-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// Seen from leaf 0. Each node keeps what its subtree sends up; what the rest of the tree sends down
// is kept only along the path being walked.
class Sweeper {
 public:
  Sweeper(std::span<const uint64_t* const> rows, size_t words, Tree& tree,
          Likelihood::Scratch& scratch)
      : tree_(tree),
        scratch_(scratch),
        length_(scratch.length),
        pruning_(scratch.model, scratch.changes),
        width_(pruning_.octets() / 8 + 1) {
    const size_t slots = tree.nodes() + tree.leaves() + 1;
    size_t bytes = slots * pruning_.octets() * sizeof(Partial) + sizeof(Octet);
    scratch.partials.resize(std::max(scratch.partials.size(), bytes / sizeof(float)));
    void* start = scratch.partials.data();
    partials_ =
        static_cast<Partial*>(std::align(sizeof(Octet), bytes - sizeof(Octet), start, bytes));
    terms_ = reinterpret_cast<EdgeTerms*>(Slot(slots - 1));
    scratch.leaves.resize(tree.leaves() * kBases * width_);
    for (int leaf = 0; leaf < tree.leaves(); ++leaf) GatherLeaf(leaf, rows[leaf], words);
    for (auto node = scratch.traversal.order.rbegin(); *node != scratch.traversal.order[0];
         ++node) {
      SendUp(*node, scratch.traversal.parent[*node]);
    }
  }

  void Sweep(bool fit_leaves) {
    fit_leaves_ = fit_leaves;
    const int top = tree_.links(0)[0];
    if (fit_leaves) FitLeaf(0, top, Fork(top, 0));
    pruning_.Send(Leaf(0), length_[top], Down(0));
    Visit(top, 0, 0);
  }

 private:
  static constexpr float kNewEdge = 1e-3F;

  Partial* Slot(size_t slot) const { return partials_ + slot * pruning_.octets(); }
  Partial* Up(int node) const { return Slot(node); }
  Partial* Down(int depth) const { return Slot(tree_.nodes() + depth); }
  uint64_t* LeafSets(int leaf) const { return scratch_.leaves.data() + leaf * kBases * width_; }
  LeafSide Leaf(int leaf) const {
    return {reinterpret_cast<const uint8_t*>(LeafSets(leaf)), width_ * 8};
  }
  ForkSide Fork(int node, int parent) const {
    const auto [a, b] = tree_.Others(node, parent);
    return {Up(a), Up(b)};
  }

  void GatherLeaf(int leaf, const uint64_t* row, size_t words) {
    Gatherer gatherer(row, words, LeafSets(leaf), width_);
    for (int rate_class = 0; rate_class < kRateClasses; ++rate_class) {
      if (scratch_.changes.class_sites[rate_class] == 0) continue;
      for (const Changes::Word& word : scratch_.changes.words)
        gatherer.Take(word.index, word.of_class[rate_class]);
      gatherer.PadToByte();
    }
    gatherer.PadToEnd();
    auto* bytes = reinterpret_cast<uint8_t*>(LeafSets(leaf));
    for (size_t base = 0; base < kBases; ++base)
      bytes[base * width_ * 8 + pruning_.octets() - 1] = 0xf0 | 1 << base;
  }

  void SendUp(int node, int parent) {
    if (tree_.IsLeaf(node)) {
      pruning_.Send(Leaf(node), length_[node], Up(node));
    } else {
      pruning_.Send(Fork(node, parent), length_[node], Up(node));
    }
  }

  void FitLeaf(int leaf, int edge, ForkSide rest) {
    pruning_.Join(rest, Leaf(leaf), terms_);
    length_[edge] = pruning_.Step(terms_, length_[edge]);
  }

  // Takes the best of the three resolutions of the edge above `child`.
  void Resolve(int node, int child, int sibling, const Partial* rest) {
    const auto [a, b] = tree_.Others(child, node);
    const std::array<std::array<int, 3>, 3> ways = {
        {{a, b, sibling}, {a, sibling, b}, {b, sibling, a}}};
    std::array<float, 3> length = {length_[child], kNewEdge, kNewEdge}, score{};
    for (size_t i = 0; i < ways.size(); ++i) {
      pruning_.Join({Up(ways[i][0]), Up(ways[i][1])}, ForkSide{Up(ways[i][2]), rest}, terms_);
      length[i] = pruning_.Step(terms_, length[i]);
      if (i > 0 && length[i] > kNewEdge) length[i] = pruning_.Step(terms_, length[i]);
      score[i] = pruning_.LogLikelihood(terms_, length[i]);
    }
    const size_t best = std::max_element(score.begin(), score.end()) - score.begin();
    const float margin = score[best] - std::max(score[(best + 1) % 3], score[(best + 2) % 3]);
    scratch_.confidence[child] = margin > 0 ? 1 - Decay(Octet{} + margin)[0] : 0;
    length_[child] = length[best];
    if (best == 0) return;
    tree_.Interchange(node, sibling, child, ways[best][2]);
    SendUp(child, node);
  }

  void Visit(int node, int parent, int depth) {
    for (int side = 0; side < 2; ++side) {
      const std::array<int, 2> children = tree_.Others(node, parent);
      if (!tree_.IsLeaf(children[side]))
        Resolve(node, children[side], children[1 - side], Down(depth));
    }
    const std::array<int, 2> children = tree_.Others(node, parent);
    for (int side = 0; side < 2; ++side) {
      const int child = children[side];
      const ForkSide above = {Down(depth), Up(children[1 - side])};
      if (tree_.IsLeaf(child)) {
        if (!fit_leaves_) continue;
        FitLeaf(child, child, above);
      } else {
        pruning_.Send(above, length_[child], Down(depth + 1));
        Visit(child, node, depth + 1);
      }
      SendUp(child, node);
    }
  }

  Tree& tree_;
  Likelihood::Scratch& scratch_;
  std::vector<float>& length_;
  Pruning pruning_;
  size_t width_;  // words in a plane of a leaf's sets
  Partial* partials_;
  EdgeTerms* terms_;
  bool fit_leaves_ = false;
};

void SweepTree(std::span<const uint64_t* const> rows, size_t words, Tree& tree,
               Likelihood::Scratch& scratch) {
  Sweeper sweeper(rows, words, tree, scratch);
  sweeper.Sweep(/*fit_leaves=*/true);
  sweeper.Sweep(/*fit_leaves=*/false);
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(SweepTree);

void Likelihood::Climb(std::span<const uint64_t* const> rows, int64_t sites,
                       double transversion_share, Tree& tree) {
  // A larger locus is thinned, which bounds the memory at about 100 MB and the time with it.
  constexpr size_t kMostWords = 256, kMostRowWords = 32768;
  const size_t words = Words(sites), most = std::min(kMostWords, kMostRowWords / rows.size());
  scratch_.traversal.Reset(tree);
  scratch_.changes.Count(rows, words, (words + most - 1) / most, tree, scratch_.traversal);
  scratch_.model = SiteModel(scratch_.changes, transversion_share);
  scratch_.length.clear();
  for (const uint32_t changes : scratch_.changes.on_edge)
    scratch_.length.push_back((changes + 0.5F) / scratch_.model.sites);
  scratch_.confidence.assign(tree.nodes(), 0);
  HWY_DYNAMIC_DISPATCH(SweepTree)(rows, words, tree, scratch_);
}

}  // namespace farris
#endif
