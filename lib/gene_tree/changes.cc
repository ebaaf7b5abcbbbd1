#include "lib/gene_tree/changes.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "lib/locus/planes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/gene_tree/changes.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/gene_tree/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// Several words of sites, which are taken through the tree together.
constexpr size_t kWordsAtOnce = HWY_MAX(HWY_MAX_BYTES, 16) / sizeof(uint64_t);
using ManyWords = uint64_t __attribute__((vector_size(kWordsAtOnce * sizeof(uint64_t))));

HWY_INLINE int CountSites(uint64_t word) { return std::popcount(word); }
HWY_INLINE int CountSites(const ManyWords& words) {
  uint64_t sites = 0;
  for (size_t lane = 0; lane < kWordsAtOnce; ++lane) sites += std::popcount(words[lane]);
  return sites;
}

// A count for each site, one word a binary digit.
class SiteCounters {
 public:
  HWY_INLINE void Increment(ManyWords sites) {
    for (ManyWords& digit : digits_) {
      digit ^= sites;
      sites &= ~digit;
    }
    for (ManyWords& digit : digits_) digit |= sites;  // it stops at 31
  }
  HWY_INLINE uint64_t SitesWith(int count, size_t lane) const {
    uint64_t sites = ~uint64_t{0};
    for (size_t i = 0; i < kDigits; ++i)
      sites &= count >> i & 1 ? digits_[i][lane] : ~digits_[i][lane];
    return sites;
  }

 private:
  static constexpr size_t kDigits = 5;
  ManyWords digits_[kDigits] = {};
};

template <typename Sets>
HWY_INLINE auto Shared(const Sets& a, const Sets& b) {
  typename Sets::value_type shared{};
#pragma GCC unroll 4
  for (size_t letter = 0; letter < a.size(); ++letter) shared |= a[letter] & b[letter];
  return shared;
}

// Keeps the parent's letter where the set has it, and else the set's first. Returns those sites.
template <typename Sets>
HWY_INLINE auto Follow(const Sets& parent, Sets& sets) {
  const auto changed = ~Shared(parent, sets);
  auto open = changed;
  for (size_t letter = 0; letter < sets.size(); ++letter) {
    const auto first = sets[letter] & open;
    open &= ~first;
    sets[letter] = (parent[letter] & ~changed) | first;
  }
  return changed;
}

// Fitch's two passes over some sites, whose leaves are already in `sets`.
// Calls on_change(the sites that change) for each edge.
template <typename Sets, typename OnChange>
HWY_INLINE void PlaceChanges(const Tree& tree, const Traversal& traversal, Sets* sets,
                             Changes& changes, OnChange on_change) {
  const auto combine = [](const Sets& a, const Sets& b) HWY_ATTR {
    const auto apart = ~Shared(a, b);
    Sets both;
    for (size_t letter = 0; letter < both.size(); ++letter)
      both[letter] = (a[letter] & b[letter]) | (apart & (a[letter] | b[letter]));
    return both;
  };
  for (auto node = traversal.order.rbegin(); node != traversal.order.rend(); ++node) {
    if (tree.IsLeaf(*node)) continue;
    const auto [a, b] = tree.Others(*node, traversal.parent[*node]);
    sets[*node] = combine(sets[a], sets[b]);
  }
  // Leaf 0 takes the letters of its neighbour where it is missing.
  const Sets& top = sets[traversal.order[0]];
  const auto apart = ~Shared(sets[0], top);
  for (size_t letter = 0; letter < top.size(); ++letter) sets[0][letter] &= top[letter] | apart;
  Follow(Sets{}, sets[0]);
  for (const int node : traversal.order) {
    const auto changed = Follow(sets[traversal.parent[node]], sets[node]);
    changes.on_edge[node] += CountSites(changed);
    on_change(changed);
  }
}

template <typename Sets>
Sets* SetsOfNodes(const Tree& tree, Changes& changes) {
  return static_cast<Sets*>(changes.sets.Room(tree.nodes() * sizeof(Sets)));
}

// Constant sites have no changes to place, so the variable ones are first packed together.
template <Alphabet kAlphabet>
void CountOnEdgesOf(std::span<const uint64_t* const> rows, size_t words, const Tree& tree,
                    const Traversal& traversal, Changes& changes) {
  auto* const sets = SetsOfNodes<LetterSets<kAlphabet>>(tree, changes);
  int used = 0;
  const auto place = [&]() HWY_ATTR {
    for (size_t leaf = 0; leaf < rows.size(); ++leaf)
      sets[leaf] = SetsOf(WordsAt<kAlphabet>(sets[leaf].data(), 1));
    PlaceChanges(tree, traversal, sets, changes, [](uint64_t /*changed*/) {});
    used = 0;
  };
  for (size_t w = 0; w < words; ++w) {
    PlaneWords<kAlphabet> set{}, clear{};
    for (const uint64_t* row : rows) {
      const PlaneWords<kAlphabet> own = WordsAt<kAlphabet>(row + w, words);
#pragma GCC unroll 6
      for (size_t plane = 0; plane < own.size(); ++plane) {
        set[plane] |= own[plane];
        clear[plane] |= own[kKnown] & ~own[plane];
      }
    }
    const uint64_t variable = Shared(set, clear);
    if (variable == 0) continue;
    if (used + std::popcount(variable) > 64) place();
    // Until they are placed, a leaf's sets hold its planes.
    if (used == 0) std::fill_n(sets, rows.size(), LetterSets<kAlphabet>{});
    for (size_t leaf = 0; leaf < rows.size(); ++leaf) {
      for (size_t plane = 0; plane < PlanesIn(kAlphabet); ++plane)
        sets[leaf][plane] |= Extract(rows[leaf][plane * words + w], variable) << used;
    }
    used += std::popcount(variable);
  }
  if (used > 0) place();
}

HWY_INLINE void ClassSites(const SiteCounters& counters, size_t lane, Changes::Word& word,
                           Changes& changes) {
  uint64_t unclassed = ~counters.SitesWith(0, lane);
  for (int count = 1; unclassed; ++count) {
    const int rate_class = count <= 4 ? count - 1 : 4 + (count > 6) + (count > 9);
    const uint64_t own = counters.SitesWith(count, lane);
    const int sites = std::popcount(own);
    word.of_class[rate_class] |= own;
    changes.class_sites[rate_class] += sites;
    changes.class_changes[rate_class] += sites * count;
    changes.squared_changes += sites * count * count;
    unclassed &= ~own;
  }
}

template <Alphabet kAlphabet>
void CountOf(std::span<const uint64_t* const> rows, size_t words, size_t stride, const Tree& tree,
             const Traversal& traversal, Changes& changes) {
  using Sets = std::array<ManyWords, kLetters<kAlphabet>>;
  Sets* const sets = SetsOfNodes<Sets>(tree, changes);
  for (size_t first = 0; first < words; first += kWordsAtOnce * stride) {
    const size_t lanes = std::min(kWordsAtOnce, (words - first + stride - 1) / stride);
    Sets seen{}, letters{};
    for (size_t leaf = 0; leaf < rows.size(); ++leaf) {
      std::array<ManyWords, PlanesIn(kAlphabet)> planes{};  // lanes left over are missing
      for (size_t plane = 0; plane < planes.size(); ++plane) {
        const uint64_t* const from = rows[leaf] + plane * words + first;
        if (stride == 1 && lanes == kWordsAtOnce) {
          std::memcpy(&planes[plane], from, sizeof(ManyWords));
        } else {
          for (size_t lane = 0; lane < lanes; ++lane) planes[plane][lane] = from[lane * stride];
        }
      }
      sets[leaf] = SetsOf(planes);
      for (size_t letter = 0; letter < seen.size(); ++letter) {
        const ManyWords own = sets[leaf][letter] & planes[kKnown];
        seen[letter] |= own;
        for (size_t lane = 0; lane < kWordsAtOnce; ++lane)
          letters[letter][lane] += std::popcount(own[lane]);
      }
    }
    SiteCounters counters;
    PlaceChanges(tree, traversal, sets, changes,
                 [&](const ManyWords& changed) HWY_ATTR { counters.Increment(changed); });
    for (size_t lane = 0; lane < lanes; ++lane) {
      for (size_t letter = 0; letter < seen.size(); ++letter) {
        changes.letters[letter] += letters[letter][lane];
        changes.constant[letter] += std::popcount(seen[letter][lane] & counters.SitesWith(0, lane));
      }
      ClassSites(counters, lane,
                 changes.words.emplace_back(Changes::Word{first + lane * stride, {}}), changes);
    }
  }
}

void CountChangesOnEdges(std::span<const uint64_t* const> rows, size_t words, const Tree& tree,
                         const Traversal& traversal, Alphabet alphabet, Changes& changes) {
  (alphabet == Alphabet::kProtein
       ? CountOnEdgesOf<Alphabet::kProtein>
       : CountOnEdgesOf<Alphabet::kDna>)(rows, words, tree, traversal, changes);
}

void CountChanges(std::span<const uint64_t* const> rows, size_t words, size_t stride,
                  const Tree& tree, const Traversal& traversal, Alphabet alphabet,
                  Changes& changes) {
  (alphabet == Alphabet::kProtein
       ? CountOf<Alphabet::kProtein>
       : CountOf<Alphabet::kDna>)(rows, words, stride, tree, traversal, changes);
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(CountChanges);
HWY_EXPORT(CountChangesOnEdges);

void Changes::CountOnEdges(std::span<const uint64_t* const> rows, size_t row_words,
                           const Tree& tree, const Traversal& traversal, Alphabet alphabet) {
  on_edge.assign(tree.nodes(), 0);
  HWY_DYNAMIC_DISPATCH(CountChangesOnEdges)(rows, row_words, tree, traversal, alphabet, *this);
}

void Changes::Count(std::span<const uint64_t* const> rows, size_t row_words, size_t stride,
                    const Tree& tree, const Traversal& traversal, Alphabet alphabet) {
  words.clear();
  on_edge.assign(tree.nodes(), 0);
  class_sites = {};
  class_changes = {};
  squared_changes = 0;
  constant = {};
  letters = {};
  HWY_DYNAMIC_DISPATCH(CountChanges)(rows, row_words, stride, tree, traversal, alphabet, *this);
}

}  // namespace farris
#endif
