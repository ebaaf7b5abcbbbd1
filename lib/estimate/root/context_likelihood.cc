#include "lib/estimate/root/context_likelihood.h"

#include <algorithm>
#include <array>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/estimate/root/context_likelihood.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lib/gene_tree/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// Felsenstein's pruning, on both subtrees of every edge and eight sites at a time.
class EndComparer {
 public:
  EndComparer(const Subtrees& subtrees, const ByEdge& lengths)
      : subtrees_(subtrees),
        lengths_(lengths),
        steps_(subtrees.edges()),
        sides_(subtrees.size()),
        ratios_(subtrees.edges()) {}

  void AddContext(const SitesOfContext& sites, const BaseMatrix& rates,
                  const std::array<double, kFourBases>& frequencies) {
    // So that no product of a few of them is too small for a float.
    constexpr double kLeastProbability = 1e-9;
    if (sites.sites == 0) return;
    std::ranges::copy(frequencies, frequencies_.begin());
    for (int edge = 1; edge < subtrees_.edges(); ++edge) {
      const BaseMatrix step = TransitionProbabilities(rates, lengths_[edge]);
      for (int from = 0; from < kFourBases; ++from) {
        for (int to = 0; to < kFourBases; ++to)
          steps_[edge][from][to] = std::max(step[from][to], kLeastProbability);
      }
    }
    for (size_t site = 0; site < sites.sites; site += kOctet * kOctetsInLanes) {
      Prune(&sites.blocks[site / kSitesInSets * subtrees_.taxa()], site % kSitesInSets);
      for (int edge = 1; edge < subtrees_.edges(); ++edge) {
        const Side &below = sides_[Subtrees::Below(edge)], &above = sides_[Subtrees::Above(edge)];
        const SiteLanes ratio = RootedAtTop(below, above) / RootedAtTop(above, below);
        for (size_t i = 0; i < kOctetsInLanes && site + i * kOctet < sites.sites; ++i)
          ratios_[edge].product.Times(OctetOf(ratio, i));
      }
    }
  }

  ByEdge Finish() const {
    ByEdge logs;
    for (const Ratio& ratio : ratios_) logs.push_back(SumOfOctet(ratio.product.Log()));
    return logs;
  }

 private:
  // The likelihood of a subtree, given the base at its top or at the far end of its stem. Any scale
  // will do, as both ends of an edge share it.
  struct alignas(64) Side {
    SiteLanes at_top[kFourBases], past_stem[kFourBases];
  };
  struct alignas(32) Ratio {
    LogProduct product;
  };

  HWY_INLINE void Prune(const SiteSets* by_taxon, int first_site) {
    for (const int at : subtrees_.order()) {
      const Subtree& subtree = subtrees_[at];
      SiteLanes top[kFourBases];
      if (subtree.IsLeaf()) {
        for (int base = 0; base < kFourBases; ++base) {
          const SiteSets bits = by_taxon[subtree.leaf] >> (kSitesInSets * base + first_site);
          const uint8_t octets[] = {static_cast<uint8_t>(bits),
                                    static_cast<uint8_t>(bits >> kOctet)};
          top[base] = LanesFromBits(octets);
        }
      } else {
        const Side &a = sides_[subtree.halves[0]], &b = sides_[subtree.halves[1]];
        for (int base = 0; base < kFourBases; ++base)
          top[base] = a.past_stem[base] * b.past_stem[base];
        const SiteLanes scale = RoughInverse((top[0] + top[1]) + (top[2] + top[3]));
        for (SiteLanes& given_base : top) given_base *= scale;
      }
      const Step step = steps_[Subtrees::Stem(at)];
      Side& side = sides_[at];
      for (int base = 0; base < kFourBases; ++base) {
        const std::array<float, kFourBases>& to = step[base];
        side.at_top[base] = top[base];
        side.past_stem[base] =
            (to[0] * top[0] + to[1] * top[1]) + (to[2] * top[2] + to[3] * top[3]);
      }
    }
  }

  HWY_INLINE SiteLanes RootedAtTop(const Side& own, const Side& other) const {
    SiteLanes sum{};
    for (int base = 0; base < kFourBases; ++base)
      sum += frequencies_[base] * own.at_top[base] * other.past_stem[base];
    return sum;
  }

  using Step = std::array<std::array<float, kFourBases>, kFourBases>;

  const Subtrees& subtrees_;
  const ByEdge& lengths_;
  std::array<float, kFourBases> frequencies_{};
  std::vector<Step> steps_;  // by edge
  std::vector<Side> sides_;  // by subtree
  std::vector<Ratio> ratios_;
};

ByEdge CompareEndsOnTarget(const Subtrees& subtrees, const ByEdge& lengths,
                           const ContextSites& sites, const ContextModel& model) {
  EndComparer comparer(subtrees, lengths);
  for (int context = 0; context < kContexts; ++context)
    comparer.AddContext(sites[context], model.rates[context], model.frequencies[context]);
  return comparer.Finish();
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(CompareEndsOnTarget);

ByEdge CompareEnds(const Subtrees& subtrees, const ByEdge& lengths, const ContextSites& sites,
                   const ContextModel& model) {
  return HWY_DYNAMIC_DISPATCH(CompareEndsOnTarget)(subtrees, lengths, sites, model);
}

}  // namespace farris
#endif
