#include "lib/estimate/choose_method.h"

#include <algorithm>

#include "lib/base/diagnostic.h"
#include "lib/base/text.h"

namespace farris {
namespace {

constexpr double kSharpEdge = 0.35;
constexpr double kLeastEdgeSubstitutions = 5;
constexpr double kLeastTreeCover = 0.25;
constexpr double kLeastQuantileLoci = 100;  // fewer do not show the shape of a lower edge

// The share of the pairs in loci that are in the locus's tree too. Only the sketches count a pair's
// loci, so with many taxa it is the panel's share. It is 0 only if no locus has a tree.
double TreeCover(const State& state, PairTotals totals) {
  const auto& sketches = state.get<Sketches>();
  uint64_t in_trees = 0, in_loci = 0;
  bool has_trees = false;
  for (size_t pair = 0; pair < totals.size(); ++pair) {
    has_trees |= totals[pair].trees > 0;
    if (!sketches.Has(pair)) continue;
    in_trees += totals[pair].trees;
    in_loci += sketches.loci(pair);
  }
  const double trees = std::max<uint64_t>(in_trees, 1), loci = in_loci;
  return has_trees ? trees / std::max(loci, trees) : 0;
}

bool ComparesSites(PairTotals totals) {
  return std::any_of(totals.begin(), totals.end(), [](const auto& cell) { return cell.compared; });
}

absl::Status CheckData(const MethodTraits& method, const State& state, PairTotals totals,
                       double tree_cover, const PairQuantiles& pair_quantiles) {
  const std::string name = Join("the ", method.name, " method ");
  const DataTraits& data = state.traits();
  if (method.needs_bases && !data.has_bases) {
    return InvalidArgument(
        Join(name, "needs DNA alignments with their constant sites, and these loci are ",
             data.in_words, "; leave out ", OptionMention("method")));
  }
  if (method.distances == Distances::kPaths && state.taxa().size() > 3 && tree_cover == 0) {
    return TooLittleData(Join(name,
                              "needs loci with four sequences or more, and there are none; try ",
                              OptionMention("method", "metal")));
  }
  if (method.distances == Distances::kPooled && !data.has_sites && !ComparesSites(totals)) {
    return TooLittleData(Join(name, "needs branch lengths, and these gene trees have none; use ",
                              OptionMention("method", "quartet")));
  }
  if (method.needs_bases && pair_quantiles.loci == 0) {
    return TooLittleData(
        Join(name, "needs a statistic that this saved state lacks; read the loci again"));
  }
  return absl::OkStatus();
}

Choice BestMethod(const State& state, bool has_gene_trees, const PairQuantiles& pair_quantiles) {
  if (!state.traits().has_sites) return {Method::kQuartet, "the loci are gene trees"};
  if (state.taxa().size() == 3) {
    return {Method::kMetal, "three taxa have one unrooted tree, so only the root is estimated"};
  }
  if (HasOnlyVariableSites(state.traits()) && has_gene_trees) {
    return {Method::kQuartet,
            "the data are SNPs, and this method is not misled by the pattern of missing calls"};
  }
  if (state.traits().has_bases && state.get<GeneTrees>().families() == 0 &&
      pair_quantiles.edge_width < kSharpEdge &&
      pair_quantiles.edge_substitutions >= kLeastEdgeSubstitutions &&
      pair_quantiles.sampled_loci >= kLeastQuantileLoci) {
    return {Method::kQuantile,
            "the loci are long and all evolve at about the same rate, which suits this method"};
  }
  if (!has_gene_trees) {
    return {Method::kMetal, "too few loci have the four sequences that a gene tree needs"};
  }
  return {Method::kQuartet, "the loci are large enough to have gene trees of their own"};
}

}  // namespace

absl::StatusOr<Choice> ChooseMethod(Method asked, const State& state, PairTotals totals,
                                    const PairQuantiles& pair_quantiles) {
  if (pair_quantiles.loci == 0 && state.traits().has_sites && !ComparesSites(totals)) {
    return TooLittleData("no two taxa share a site in any locus, so there is nothing to compare");
  }
  const double tree_cover = TreeCover(state, totals);
  const bool has_gene_trees = tree_cover >= kLeastTreeCover;
  Choice choice = asked == Method::kAuto ? BestMethod(state, has_gene_trees, pair_quantiles)
                                         : Choice{asked, "it was asked for"};
  choice.has_gene_trees = has_gene_trees;
  FARRIS_TRY(CheckData(choice.traits(), state, totals, tree_cover, pair_quantiles));
  return choice;
}

}  // namespace farris
