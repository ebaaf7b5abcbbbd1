#include "lib/estimate/unrooted_tree.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "lib/base/text.h"
#include "lib/estimate/branch_judge.h"
#include "lib/estimate/diagnostics/long_branches.h"
#include "lib/estimate/distance/quantile.h"
#include "lib/estimate/quartet/quartet_method.h"
#include "lib/tree/balanced.h"
#include "lib/tree/branch_ids.h"

namespace farris {
namespace {

// Support for the rival costs far more than the rival, so it is found only if the two differ.
absl::Status WarnOfDisagreement(Distances other, const MethodDistances& distances, const Taxa& taxa,
                                const Progress& progress, TreeFit& fit) {
  const SupportedTree& tree = fit.unrooted;
  FARRIS_ASSIGN(const Tree rival_tree, BuildTree(distances.values, progress));
  std::vector<TaxonSet> rival_splits = Clades(rival_tree, Traversal(rival_tree));
  std::sort(rival_splits.begin(), rival_splits.end());
  std::optional<SupportedTree> rival;
  std::vector<std::string> branches;
  for (const int edge : tree.traversal.order) {
    const TaxonSet& split = tree.splits[edge];
    if (tree.support(edge) < kSure) continue;
    if (std::binary_search(rival_splits.begin(), rival_splits.end(), split)) continue;
    if (!rival) rival.emplace(rival_tree, distances);
    if (rival->Against(split) >= kSure) branches.push_back(NameBranch(tree.tree, edge, taxa));
  }
  if (branches.empty()) return absl::OkStatus();
  fit.warnings.push_back(Warning(
      "methods_disagree",
      Join("The ", NameOf(other), " method strongly contradicts ",
           Counted(branches.size(), "well-supported branch", "well-supported branches"), ": ",
           ListNames(branches),
           ". So one of the two methods is misled there, in spite of its high support. Long "
           "branches, uneven rates or gene flow can do that."),
      "Check those branches with a slower method before you rely on them."));
  return absl::OkStatus();
}

absl::Status AllowForLongBranches(const Taxa& taxa, const PairMatrix& substitutions,
                                  const Progress& progress, TreeFit& fit) {
  FARRIS_ASSIGN(
      const std::vector<LongBranchDoubt> doubts,
      DoubtLongBranches(fit.unrooted, fit.backbone.support, substitutions, fit.sample, progress));
  for (const LongBranchDoubt& doubt : doubts) {
    fit.unrooted.resolutions[doubt.edge].Limit(doubt.most_support, doubt.lead);
    double& backbone = fit.backbone.support[doubt.edge];
    if (backbone > doubt.most_support) backbone = doubt.most_support;  // NaN stays
  }
  if (!doubts.empty()) fit.warnings.push_back(WarnOfLongBranches(doubts, fit.unrooted.tree, taxa));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<MethodDistances> DistancesFor(Distances from, const State& state, const TreeFit& fit,
                                             const PairQuantiles& pair_quantiles,
                                             const Progress& progress) {
  MethodDistances distances;
  if (from == Distances::kQuantiles) {
    FARRIS_ASSIGN(distances,
                  QuantileDistances(state, fit.sample, pair_quantiles, fit.heights, progress));
  } else if (from == Distances::kPaths) {
    distances = SummaryDistances(state.get<PairSums>(), state.taxa().size());
    PlaceTaxaOutsideTrees(state.get<PairSums>(), distances.values);
  } else if (HasOnlyVariableSites(state.traits())) {
    distances = SnpDistances(state.get<PairSums>(), state.taxa().size());
  } else {
    distances = MetalDistances(state.get<PairSums>(), state.taxa().size(), state.traits());
  }
  FARRIS_TRY(FillGaps(distances.values, progress));
  fit.linkage.Widen(distances);
  return distances;
}

absl::Status SearchFrom(Tree& tree, const PairMatrix& distances, const Constraint& constraint,
                        const MethodTraits& method, const State& state, QuartetCounts& counts,
                        std::span<const int> times, const Progress& progress) {
  RegraftOptions options = {.times = times};
  if (method.by_quartets) FARRIS_TRY(ImproveByQuartets(tree, state, counts, options));
  if (!constraint.Impose(tree)) return absl::OkStatus();
  options.constraint = &constraint;
  if (method.by_quartets) return ImproveByQuartets(tree, state, counts, options);
  const auto movable = [&](const Traversal&) { return constraint.MovableEdges(tree); };
  return MinimiseEvolution(tree, distances, movable, progress);
}

absl::StatusOr<Tree> BestTreeWithin(const Hypothesis& given, const State& state, const TreeFit& fit,
                                    QuartetCounts& counts, const Progress& progress) {
  Tree tree = fit.best;
  FARRIS_TRY(SearchFrom(tree, fit.distances, Constraint(given.tree, tree.leaves()),
                        fit.choice.traits(), state, counts, {}, progress));
  return tree;
}

absl::Status FitUnrooted(const State& state, const PairQuantiles& pair_quantiles,
                         const std::optional<Hypothesis>& given, QuartetCounts& counts,
                         const Progress& progress, TreeFit& fit) {
  const Distances own = fit.choice.traits().distances;
  std::map<Distances, MethodDistances> distances;
  for (const Distances which : {own, Distances::kPooled, Distances::kPaths}) {
    if (distances.contains(which)) continue;
    if (which == Distances::kPaths && which != own && !fit.choice.has_gene_trees) continue;
    FARRIS_TRY(Report(progress, distances.size(), 3));
    FARRIS_ASSIGN(distances[which], DistancesFor(which, state, fit, pair_quantiles, progress));
  }
  fit.distances = distances[own].values;

  FARRIS_ASSIGN(fit.best, BuildTree(fit.distances, progress));
  if (fit.choice.traits().by_quartets) FARRIS_TRY(ImproveByQuartets(fit.best, state, counts));
  Tree tree = fit.best;
  if (given) {
    FARRIS_ASSIGN(tree, BestTreeWithin(*given, state, fit, counts, progress));
  }
  BranchJudge judge(state, fit.choice, distances[own], counts, given ? &fit.best : nullptr);
  FARRIS_ASSIGN(JudgedTree judged, judge.Judge(tree));
  FARRIS_ASSIGN(fit.backbone, FindBackbone(judged, judge));
  fit.unrooted = std::move(judged.supported);
  if (state.traits().has_bases && !fit.choice.traits().by_triples) {
    FARRIS_TRY(
        AllowForLongBranches(state.taxa(), distances[Distances::kPooled].values, progress, fit));
  }
  FARRIS_ASSIGN(fit.concordance, MeasureConcordance(fit.unrooted, counts));
  for (const auto& [which, measured] : distances) {
    if (which == own || (given && given->root_support)) continue;
    FARRIS_TRY(WarnOfDisagreement(which, measured, state.taxa(), progress, fit));
  }
  fit.substitutions = std::move(distances[Distances::kPooled].values);
  fit.paths = std::move(distances[Distances::kPaths].values);
  return absl::OkStatus();
}

}  // namespace farris
