#include "lib/gene_tree/parsimony.h"

#include <algorithm>
#include <array>
#include <bit>

#include "lib/locus/locus.h"
#include "lib/locus/planes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/gene_tree/parsimony.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/gene_tree/gather-inl.h"
#include "lib/locus/popcount-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// Marks the sites at which two letters occur twice each: the rest cost the same on every tree.
template <Alphabet kAlphabet>
size_t MarkInformative(std::span<const uint64_t* const> rows, size_t words,
                       std::vector<uint64_t>& marks) {
  marks.resize(words);
  size_t count = 0;
  for (size_t w = 0; w < words; ++w) {
    LetterSets<kAlphabet> once{}, twice{};
    for (const uint64_t* row : rows) {
      const uint64_t known = row[kKnown * words + w];
      const LetterSets<kAlphabet> sets = SetsOf(WordsAt<kAlphabet>(row + w, words));
      for (size_t letter = 0; letter < sets.size(); ++letter) {
        twice[letter] |= once[letter] & sets[letter] & known;
        once[letter] |= sets[letter] & known;
      }
    }
    marks[w] = 0;
    for (uint64_t earlier = 0; const uint64_t sites : twice) {
      marks[w] |= earlier & sites;
      earlier |= sites;
    }
    count += std::popcount(marks[w]);
  }
  return count;
}

// Each side of each edge has a set of letters a site, as a plane of `width_` words for each.
template <Alphabet kAlphabet>
class Climber {
 public:
  Climber(std::span<const uint64_t* const> rows, int64_t sites, Tree& tree,
          Parsimony::Scratch& scratch)
      : tree_(tree), scratch_(scratch) {
    const size_t lanes = hn::Lanes(WordTag());
    const size_t informative = MarkInformative<kAlphabet>(rows, Words(sites), scratch.informative);
    scratch.informative_sites = informative;
    width_ = (informative / 64 / lanes + 1) * lanes;
    scratch.decay.assign(tree.nodes(), 0);
    if (informative == 0) return;
    scratch.sets.resize(
        std::max(scratch.sets.size(), 2 * tree.nodes() * kLetters<kAlphabet> * width_));
    for (size_t leaf = 0; leaf < rows.size(); ++leaf)
      FillLeaf(rows[leaf], Words(sites), Below(leaf));
    const int top = tree.links(0)[0];
    FillBelow(top, 0);
    std::copy_n(Below(0), kLetters<kAlphabet> * width_, Above(top));
    while (Improve(top, 0)) {
    }
  }

 private:
  uint64_t* Below(size_t node) {
    return scratch_.sets.data() + node * kLetters<kAlphabet> * width_;
  }
  uint64_t* Above(size_t node) { return Below(tree_.nodes() + node); }

  void FillLeaf(const uint64_t* row, size_t words, uint64_t* sets) const {
    Gatherer<kAlphabet> gatherer(row, words, sets, width_);
    for (size_t w = 0; w < words; ++w) gatherer.Take(w, scratch_.informative[w]);
    gatherer.PadToEnd();
  }

  HWY_INLINE WordVec Load(const uint64_t* sets, size_t letter) const {
    return hn::LoadU(WordTag(), sets + letter * width_);
  }
  // The sites at which two sets share a letter.
  HWY_INLINE WordVec Meet(const uint64_t* a, const uint64_t* b) const {
    auto meet = hn::And(Load(a, 0), Load(b, 0));
    for (size_t letter = 1; letter < kLetters<kAlphabet>; ++letter)
      meet = hn::OrAnd(meet, Load(a, letter), Load(b, letter));
    return meet;
  }
  HWY_INLINE WordVec Fitch(const uint64_t* a, const uint64_t* b, size_t letter,
                           WordVec meet) const {
    const auto x = Load(a, letter), y = Load(b, letter);
    return hn::OrAnd(hn::AndNot(meet, hn::Or(x, y)), x, y);
  }

  void Combine(const uint64_t* a, const uint64_t* b, uint64_t* out) const {
    for (size_t w = 0; w < width_; w += hn::Lanes(WordTag())) {
      const auto meet = Meet(a + w, b + w);
      for (size_t letter = 0; letter < kLetters<kAlphabet>; ++letter) {
        hn::StoreU(Fitch(a + w, b + w, letter, meet), WordTag(), out + letter * width_ + w);
      }
    }
  }

  // Three steps a site less the steps of the quartet ab|cd, so more is better.
  HWY_INLINE WordVec Saved(const uint64_t* a, const uint64_t* b, const uint64_t* c,
                           const uint64_t* d) const {
    const auto left = Meet(a, b), right = Meet(c, d);
    auto across = ZeroCounts();
    for (size_t letter = 0; letter < kLetters<kAlphabet>; ++letter)
      across = hn::OrAnd(across, Fitch(a, b, letter, left), Fitch(c, d, letter, right));
    return Total(CountBits(CountBits(CountBits(ZeroCounts(), left), right), across));
  }

  // How many steps ac|bd and bc|ad each save over ab|cd. The three share their loads.
  HWY_INLINE std::array<int64_t, 2> Gains(const uint64_t* a, const uint64_t* b, const uint64_t* c,
                                          const uint64_t* d) const {
    auto first = ZeroCounts(), second = ZeroCounts();
    for (size_t w = 0; w < width_; w += hn::Lanes(WordTag())) {
      const auto now = Saved(a + w, b + w, c + w, d + w);
      first = hn::Add(first, hn::Sub(Saved(a + w, c + w, b + w, d + w), now));
      second = hn::Add(second, hn::Sub(Saved(b + w, c + w, a + w, d + w), now));
    }
    return {static_cast<int64_t>(hn::GetLane(hn::SumOfLanes(WordTag(), first))),
            static_cast<int64_t>(hn::GetLane(hn::SumOfLanes(WordTag(), second)))};
  }

  void Refresh(int node, int parent) {
    const auto [a, b] = tree_.Others(node, parent);
    Combine(Below(a), Below(b), Below(node));
  }

  void FillBelow(int node, int parent) {
    if (tree_.IsLeaf(node)) return;
    for (const int child : tree_.Others(node, parent)) FillBelow(child, node);
    Refresh(node, parent);
  }

  // Tries the edges below `node`, keeping the sets that it reads exact. Returns whether any moved.
  bool Improve(int node, int parent) {
    bool moved = false;
    for (int side = 0; side < 2; ++side) {
      const std::array<int, 2> children = tree_.Others(node, parent);
      const int child = children[side], sibling = children[1 - side];
      if (tree_.IsLeaf(child)) continue;
      const auto [a, b] = tree_.Others(child, node);
      const auto [without_b, without_a] = Gains(Below(a), Below(b), Below(sibling), Above(node));
      if (const int64_t best = std::max(without_a, without_b); best <= 0) {
        scratch_.decay[child] = -best;
        continue;
      }
      tree_.Interchange(node, sibling, child, without_b >= without_a ? b : a);
      Refresh(child, node);
      moved = true;
    }
    const std::array<int, 2> children = tree_.Others(node, parent);
    for (int side = 0; side < 2; ++side) {
      if (tree_.IsLeaf(children[side])) continue;
      Combine(Above(node), Below(children[1 - side]), Above(children[side]));
      moved |= Improve(children[side], node);
    }
    if (moved) Refresh(node, parent);
    return moved;
  }

  Tree& tree_;
  Parsimony::Scratch& scratch_;
  size_t width_;
};

void ClimbTree(std::span<const uint64_t* const> rows, int64_t sites, Alphabet alphabet, Tree& tree,
               Parsimony::Scratch& scratch) {
  if (alphabet == Alphabet::kProtein) {
    const Climber<Alphabet::kProtein> climbed(rows, sites, tree, scratch);
  } else {
    const Climber<Alphabet::kDna> climbed(rows, sites, tree, scratch);
  }
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(ClimbTree);

void Parsimony::Climb(std::span<const uint64_t* const> rows, int64_t sites, Tree& tree,
                      Alphabet alphabet) {
  HWY_DYNAMIC_DISPATCH(ClimbTree)(rows, sites, alphabet, tree, scratch_);
}

}  // namespace farris
#endif
