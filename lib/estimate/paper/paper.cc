#include "lib/estimate/paper/paper.h"

#include <algorithm>
#include <utility>

#include "lib/estimate/paper/quantile_test.h"
#include "lib/estimate/paper/search.h"

namespace farris {
namespace {

// `names` are in the order of the working.
std::string ExplainPaperOutcome(const PaperWorking& working,
                                const std::array<std::string, 3>& names) {
  const auto pair_of = [&](int pair) {
    return names[kTriplePairs[pair][0]] + " and " + names[kTriplePairs[pair][1]];
  };
  switch (working.outcome) {
    case PaperWorking::kEmptySet:
      return "Too few loci hold all three taxa (" + std::to_string(working.loci) +
             ") to fill the sets R1, R2, Q1 and Q2.";
    case PaperWorking::kNonePicked:
      return "The set I is empty: in none of the " + std::to_string(working.set_sizes[1]) +
             " loci of R2 are " + pair_of(working.failed_pair) + " close and both far from " +
             names[2 - working.failed_pair] + ", so their heights cannot be compared.";
    case PaperWorking::kSaturated:
      return "The loci picked for " + pair_of(working.failed_pair) +
             " are saturated: they differ from " + names[2 - working.failed_pair] +
             " at three quarters of their sites or more.";
    case PaperWorking::kTied:
      return "The greatest s values tie: no one pair is within q* in more loci than the others.";
    case PaperWorking::kResolved:
      break;
  }
  return pair_of(2 - working.outgroup) + " are within q* in more loci than either other pair.";
}

}  // namespace

void DescribePaperTriplet(const std::vector<std::string>& taxa, const Sample& loci,
                          std::array<int, 3> triple, const PaperOptions& options, Record& record) {
  // Algorithm 2 does not treat the three pairs alike, so it always gets the taxa in one order.
  std::array<int, 3> sorted = triple;
  std::sort(sorted.begin(), sorted.end());
  const PaperWorking working =
      RunPaperTriple(ShuffledLoci(taxa, loci, options.seed), sorted, options);

  std::array<int, 3> worked_as = {};  // by pair as asked for
  std::vector<int64_t> asked_as(3);
  for (int pair = 0; pair < 3; ++pair) {
    const auto left_out = std::find(sorted.begin(), sorted.end(), triple[2 - pair]);
    worked_as[pair] = 2 - static_cast<int>(left_out - sorted.begin());
    asked_as[worked_as[pair]] = pair;
  }
  const auto by_pair = [&](const std::array<double, 3>& values) {
    return std::vector<double>{values[worked_as[0]], values[worked_as[1]], values[worked_as[2]]};
  };
  std::vector<double> delta = by_pair(working.delta);
  for (int pair = 0; pair < 3; ++pair) {
    if (triple[kTriplePairs[pair][0]] > triple[kTriplePairs[pair][1]]) {
      delta[pair] = 0 - delta[pair];  // not -0
    }
  }
  const std::array<std::string, 3> names = {taxa[sorted[0]], taxa[sorted[1]], taxa[sorted[2]]};
  const bool resolved = working.outcome == PaperWorking::kResolved;

  record.Integer("loci", working.loci);
  record.Integers("set_sizes", {working.set_sizes.begin(), working.set_sizes.end()});
  record.Reals("low_thresholds", by_pair(working.low_thresholds));
  record.Reals("high_thresholds", by_pair(working.high_thresholds));
  record.Reals("top_thresholds", by_pair(working.top_thresholds));
  record.Integers("picked", {working.picked[0], working.picked[1]});
  record.Integers("picked_pairs", {asked_as[0], asked_as[1]});
  record.Reals("delta", std::move(delta));
  record.Real("alpha", working.alpha);
  record.Real("q_star", working.q_star);
  record.Reals("s", by_pair(working.s));
  record.Text("paper_verdict", resolved ? names[working.outgroup] : "unresolved");
  record.Text("paper_reason", ExplainPaperOutcome(working, names));
  record.Real("paper_confidence", working.confidence);
}

absl::StatusOr<PaperTree> FitPaperTree(const std::vector<std::string>& taxa, const Sample& loci,
                                       const PaperOptions& options, const Progress& progress) {
  const ShuffledLoci shuffled(taxa, loci, options.seed);
  const auto judge = [&](const std::array<int, 3>& triple) {
    const PaperWorking working = RunPaperTriple(shuffled, triple, options);
    TripleVerdict verdict = {triple, working.outcome == PaperWorking::kResolved,
                             working.confidence};
    if (verdict.resolved) std::swap(verdict.taxa[working.outgroup], verdict.taxa[2]);
    return verdict;
  };
  return SearchTriples(taxa, judge, options.seed, progress);
}

}  // namespace farris
