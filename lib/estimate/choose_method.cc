#include "lib/estimate/choose_method.h"

#include "absl/strings/str_cat.h"
#include "lib/estimate/diagnostics/warnings.h"

namespace farris {
namespace {

constexpr double kSharpEdge = 0.35;
constexpr double kLeastEdgeSubstitutions = 5;
constexpr double kLeastTreeCover = 0.25;
constexpr double kLeastQuantileLoci = 100;  // fewer do not show the shape of a lower edge

// The share of the pairs in loci that are in the locus's tree too.
double TreeCover(const State& state) {
  const std::vector<PairSums::Cell> totals = state.get<PairSums>().Totals();
  double trees = 0, loci = 0;
  for (size_t pair = 0; pair < totals.size(); ++pair) {
    trees += totals[pair].trees;
    loci += state.get<Sketches>().loci(pair);
  }
  return loci > 0 ? trees / loci : 0;
}

}  // namespace

bool HasLocusTrees(const State& state) { return TreeCover(state) >= kLeastTreeCover; }

absl::StatusOr<Choice> ChooseMethod(Method asked, const State& state,
                                    const PairQuantiles& pair_quantiles) {
  if (pair_quantiles.loci == 0)
    return TooLittleData("no two taxa share a site in any locus, so there is nothing to compare");
  if (asked != Method::kAuto && asked != Method::kSummary) return Choice{asked, "it was asked for"};
  if (state.taxa().size() == 3) {
    return Choice{asked == Method::kAuto ? Method::kMetal : asked,
                  "three taxa have one unrooted tree, so only the root is estimated"};
  }
  if (asked == Method::kSummary) {
    if (TreeCover(state) > 0) return Choice{asked, "it was asked for"};
    return TooLittleData(
        "the summary method needs loci with four sequences or more, and there are none; try metal");
  }
  if (pair_quantiles.edge_width < kSharpEdge &&
      pair_quantiles.edge_substitutions >= kLeastEdgeSubstitutions &&
      pair_quantiles.sampled_loci >= kLeastQuantileLoci) {
    return Choice{Method::kQuantile, absl::StrCat("the loci are long and evolve at even rates, so "
                                                  "their distances have a sharp lower edge (width ",
                                                  TwoDecimals(pair_quantiles.edge_width),
                                                  ", under ", TwoDecimals(kSharpEdge), ")")};
  }
  if (!HasLocusTrees(state))
    return Choice{Method::kMetal, "too few loci have the four sequences that a locus tree needs"};
  return Choice{Method::kSummary,
                pair_quantiles.sampled_loci < kLeastQuantileLoci
                    ? "the loci have trees of their own, and too few are in hand for a low quantile"
                    : "the loci have trees of their own, and their distances lack the sharp lower "
                      "edge that a low quantile needs"};
}

}  // namespace farris
