#include "lib/gene_tree/likelihood.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "lib/locus/planes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/gene_tree/likelihood.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/gene_tree/gather-inl.h"
#include "lib/gene_tree/lg_pruning-inl.h"
#include "lib/gene_tree/pruning-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// Seen from leaf 0. Each node keeps what its subtree sends up; what the rest of the tree sends down
// is kept only along the path being walked.
template <typename Kernel>
class Sweeper {
  using Partial = typename Kernel::Partial;
  using EdgeTerms = typename Kernel::EdgeTerms;
  using Sent = typename Kernel::Sent;
  using LeafSide = typename Kernel::LeafSide;
  using ForkSide = typename Kernel::ForkSide;
  static constexpr Alphabet kAlphabet = Kernel::kAlphabet;

 public:
  Sweeper(std::span<const uint64_t* const> rows, size_t words, Tree& tree,
          Likelihood::Scratch& scratch)
      : tree_(tree),
        scratch_(scratch),
        length_(scratch.length),
        pruning_(scratch.model, scratch.changes, scratch.class_of),
        width_(pruning_.blocks() * kOctetsInLanes / 8 + 1) {
    leaf_bytes_ = pruning_.blocks() * sizeof(Partial);
    if constexpr (Kernel::kLooksUpLeaves) leaf_bytes_ = sizeof(Pruning::LeafTable) + 64 * width_;
    // Paths are seldom as deep as they could be, so their room comes last.
    const size_t slots = kSlotsOfTerms + tree.nodes();
    of_leaves_ = static_cast<std::byte*>(scratch.partials.Room(
        tree.leaves() * leaf_bytes_ + slots * pruning_.blocks() * sizeof(Partial)));
    partials_ = OfLeaf<Partial>(tree.leaves());
    terms_ = reinterpret_cast<EdgeTerms*>(Slot(0));
    scratch.leaves.resize(tree.leaves() * kLetters<kAlphabet> * width_);
    for (int leaf = 0; leaf < tree.leaves(); ++leaf) GatherLeaf(leaf, rows[leaf], words);
    for (auto node = scratch.traversal.order.rbegin(); *node != scratch.traversal.order[0];
         ++node) {
      SendUp(*node, scratch.traversal.parent[*node]);
    }
  }

  // The first fits every length. The others go only to the edges that are due.
  void Sweep(bool first) {
    first_sweep_ = first;
    const int top = tree_.links(0)[0];
    if (first) FitLeaf(0, top, Fork(top, 0));
    pruning_.Send(Leaf(0), length_[top], Down(0));
    Visit(top, 0, 0);
  }

 private:
  static constexpr float kNewEdge = 1e-3F;
  // The first sweep meets each edge before the lengths below it are fitted. That seldom matters to
  // an edge that wins by more than this much log likelihood, or that has next to no evidence.
  static constexpr float kClearMargin = 4, kLeastMargin = 0.2F;
  static constexpr size_t kSlotsOfTerms = 3;

  template <typename Held>
  Held* OfLeaf(int leaf) const {
    return reinterpret_cast<Held*>(of_leaves_ + leaf * leaf_bytes_);
  }
  Partial* Slot(size_t slot) const { return partials_ + slot * pruning_.blocks(); }
  Partial* OfFork(int node) const { return Slot(kSlotsOfTerms + node - tree_.leaves()); }
  Partial* Down(int depth) const { return OfFork(tree_.nodes() + depth); }
  Sent Up(int node) const {
    if (!tree_.IsLeaf(node)) return Sent{OfFork(node)};
    if constexpr (Kernel::kLooksUpLeaves)
      return {OfLeaf<Pruning::LeafTable>(node), /*is_table=*/true};
    return Sent{OfLeaf<Partial>(node)};
  }
  uint64_t* LeafSets(int leaf) const {
    return scratch_.leaves.data() + leaf * kLetters<kAlphabet> * width_;
  }
  LeafSide Leaf(int leaf) const {
    return {reinterpret_cast<const uint8_t*>(LeafSets(leaf)), width_ * 8};
  }
  ForkSide Fork(int node, int parent) const {
    const auto [a, b] = tree_.Others(node, parent);
    return {Up(a), Up(b)};
  }

  void GatherLeaf(int leaf, const uint64_t* row, size_t words) {
    Gatherer<kAlphabet> gatherer(row, words, LeafSets(leaf), width_);
    for (int rate_class = 0; rate_class < kRateClasses; ++rate_class) {
      if (scratch_.changes.class_sites[rate_class] == 0) continue;
      for (const Changes::Word& word : scratch_.changes.words)
        gatherer.Take(word.index, word.of_class[rate_class]);
      gatherer.PadToByte();
    }
    gatherer.PadToEnd();
    auto* bytes = reinterpret_cast<uint8_t*>(LeafSets(leaf));
    // The constant sites' lanes have one letter each, and those left over are missing.
    for (size_t letter = 0; letter < kLetters<kAlphabet>; ++letter) {
      const uint32_t lanes = ~uint32_t{0} << kLetters<kAlphabet> | 1 << letter;
      std::memcpy(bytes + letter * width_ * 8 + pruning_.variable_octets(), &lanes,
                  Kernel::kConstantOctets);
    }
    if constexpr (Kernel::kLooksUpLeaves)
      Kernel::WriteCodes(Leaf(leaf), OfLeaf<Pruning::LeafTable>(leaf));
  }

  void SendUp(int node, int parent) {
    scratch_.refitted[node] = false;
    if (!tree_.IsLeaf(node)) {
      pruning_.Send(Fork(node, parent), length_[node], OfFork(node));
    } else if constexpr (Kernel::kLooksUpLeaves) {
      pruning_.Tabulate(length_[node], OfLeaf<Pruning::LeafTable>(node));
    } else {
      pruning_.Send(Leaf(node), length_[node], OfLeaf<Partial>(node));
    }
  }

  void FitLeaf(int leaf, int edge, ForkSide rest) {
    pruning_.StepAtLeaf(rest, Leaf(leaf), terms_, std::span<float, 1>(&length_[edge], 1));
  }

  // About how many sites change on both of the two longest of these edges. Such sites pass for
  // shared ancestry for as long as those edges are taken to be shorter than they are.
  float ParallelChanges(const std::array<int, 4>& edges) const {
    float longest = 0, second = 0;
    for (const int edge : edges) {
      second = std::max(second, std::min(longest, length_[edge]));
      longest = std::max(longest, length_[edge]);
    }
    return scratch_.model.sites * longest * second;
  }

  // Takes the best of the three resolutions of the edge above `child`.
  void Resolve(int node, int child, int sibling, const Partial* rest) {
    const auto [a, b] = tree_.Others(child, node);
    const std::array<std::array<int, 3>, 3> ways = {
        {{a, b, sibling}, {a, sibling, b}, {b, sibling, a}}};
    std::array<float, 3> length = {length_[child], kNewEdge, kNewEdge};
    pruning_.StepThreeWays(Up(a), Up(b), Up(sibling), rest, terms_, length);
    for (size_t i = 1; i < ways.size(); ++i) {
      if (length[i] > kNewEdge)
        pruning_.Step(terms_ + i * pruning_.blocks(), std::span<float, 1>(&length[i], 1));
    }
    const std::array<float, 3> score = pruning_.LogLikelihoods(terms_, length);
    const size_t best = std::max_element(score.begin(), score.end()) - score.begin();
    const float margin = score[best] - std::max(score[(best + 1) % 3], score[(best + 2) % 3]);
    scratch_.confidence[child] = margin > 0 ? 1 - Decay(Octet{} + margin)[0] : 0;
    length_[child] = length[best];
    scratch_.refitted[child] = true;
    scratch_.due[child] = first_sweep_ && (margin > kLeastMargin || best != 0) &&
                          margin < kClearMargin + ParallelChanges({a, b, sibling, node});
    if (best == 0) return;
    for (const int next : {node, sibling, a, b}) scratch_.due[next] = !tree_.IsLeaf(next);
    scratch_.due_below[child] = true;
    tree_.Interchange(node, sibling, child, ways[best][2]);
    SendUp(child, node);
  }

  void Visit(int node, int parent, int depth) {
    bool resolved = false;
    for (int side = 0; side < 2; ++side) {
      const std::array<int, 2> children = tree_.Others(node, parent);
      if (!scratch_.due[children[side]]) continue;
      Resolve(node, children[side], children[1 - side], Down(depth));
      resolved = true;
    }
    const std::array<int, 2> children = tree_.Others(node, parent);
    scratch_.due_below[node] = false;
    for (int side = 0; side < 2; ++side) {
      const int child = children[side];
      const ForkSide above = {Sent{Down(depth)}, Up(children[1 - side])};
      if (tree_.IsLeaf(child)) {
        if (!first_sweep_) continue;
        FitLeaf(child, child, above);
        SendUp(child, node);
      } else if (scratch_.due_below[child] || first_sweep_) {
        pruning_.Send(above, length_[child], Down(depth + 1));
        Visit(child, node, depth + 1);
        SendUp(child, node);
      } else if (!resolved) {
        continue;
      } else if (scratch_.refitted[child]) {
        SendUp(child, node);
      }
      scratch_.due_below[node] |= scratch_.due[child] | scratch_.due_below[child];
    }
  }

  Tree& tree_;
  Likelihood::Scratch& scratch_;
  std::vector<float>& length_;
  Kernel pruning_;
  size_t width_;  // words in a plane of a leaf's sets
  size_t leaf_bytes_;
  std::byte* of_leaves_;
  Partial* partials_;
  EdgeTerms* terms_;
  bool first_sweep_ = false;
};

template <typename Kernel>
void SweepWith(std::span<const uint64_t* const> rows, size_t words, Tree& tree,
               Likelihood::Scratch& scratch) {
  Sweeper<Kernel> sweeper(rows, words, tree, scratch);
  sweeper.Sweep(/*first=*/true);
  constexpr int kMostSweeps = 4;
  for (int sweep = 1; sweep < kMostSweeps && scratch.due_below[tree.links(0)[0]]; ++sweep)
    sweeper.Sweep(/*first=*/false);
}

void SweepTree(std::span<const uint64_t* const> rows, size_t words, Alphabet alphabet, Tree& tree,
               Likelihood::Scratch& scratch) {
  (alphabet == Alphabet::kProtein ? SweepWith<LgPruning> : SweepWith<Pruning>)(rows, words, tree,
                                                                               scratch);
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(SweepTree);

void Likelihood::Climb(std::span<const uint64_t* const> rows, int64_t sites,
                       double transversion_share, Tree& tree, Alphabet alphabet) {
  // A larger locus is thinned, which bounds the memory at about 100 MB and the time with it.
  constexpr size_t kMostWords = 256, kMostLetterWords = 32768 * kBases;
  const size_t words = Words(sites), letters = TraitsOf(alphabet).letters.size();
  const size_t most = std::clamp<size_t>(kMostLetterWords / letters / rows.size(), 1, kMostWords);
  scratch_.traversal.Reset(tree);
  scratch_.changes.Count(rows, words, (words + most - 1) / most, tree, scratch_.traversal,
                         alphabet);
  scratch_.model = SiteModel(scratch_.changes, transversion_share);
  scratch_.length.clear();
  for (const uint32_t changes : scratch_.changes.on_edge)
    scratch_.length.push_back((changes + 0.5F) / scratch_.model.sites);
  scratch_.confidence.assign(tree.nodes(), 0);
  scratch_.due.assign(tree.leaves(), false);
  scratch_.due.resize(tree.nodes(), true);
  scratch_.due_below.assign(tree.nodes(), false);
  scratch_.refitted.resize(tree.nodes());
  HWY_DYNAMIC_DISPATCH(SweepTree)(rows, words, alphabet, tree, scratch_);
}

}  // namespace farris
#endif
