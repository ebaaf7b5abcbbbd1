#include "lib/estimate/root/root.h"

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <utility>

#include "lib/estimate/root/weights.h"

namespace farris {
namespace {

// Asked for by name, the coalescent decides even where it fits badly, but is not sure there.
constexpr double kLeastTrustWhenAsked = 0.7;
// A line of evidence is reported if the odds that the data show it are above these.
constexpr double kLeastCoalescentFit = 0.1;
constexpr double kLeastIrreversibility = 3;  // log odds: 20 to 1
constexpr double kLeastReportedCycles = 2;   // a reversible process gives more one time in 300

struct Term {
  double weight;
  const ByEdge& scores;
};

// From weighted scores, as log odds, to shares that add up to 1.
ByEdge SharesOf(std::initializer_list<Term> terms) {
  ByEdge odds(terms.begin()->scores.size());
  for (size_t edge = 1; edge < odds.size(); ++edge) {
    for (const Term& term : terms) odds[edge] += term.weight * term.scores[edge];
  }
  return SharesOfOdds(std::move(odds));
}

ByEdge Mixture(double share_of_first, ByEdge first, const ByEdge& second) {
  for (size_t edge = 1; edge < first.size(); ++edge)
    first[edge] = share_of_first * first[edge] + (1 - share_of_first) * second[edge];
  return first;
}

// A few gene trees may all be rooted elsewhere than the species tree, however long their sequences.
ByEdge Hedged(const ByEdge& support, double independent_loci) {
  const ByEdge anywhere(support.size(), 1.0 / (support.size() - 1));
  return Mixture(1 - std::pow(1 + independent_loci, -2), support, anywhere);
}

// SNPs have only the clock, and the way that they were picked and called can bend it however many
// they are. So its scores are scaled down until no root is sure, which keeps the places in order.
double TrustInClock(const RootEvidence& evidence) {
  constexpr double kMostSupportFromSnps = 0.9, kStep = 0.95, kLeastTrust = 1e-12;
  const auto best_support = [&](double trust) {
    return std::ranges::max(SharesOf({{trust * root_weight::kClock, evidence.clock.score},
                                      {trust * root_weight::kLengthWithClock, evidence.length}}));
  };
  double trust = 1;
  while (evidence.from_snps && trust > kLeastTrust && best_support(trust) > kMostSupportFromSnps)
    trust *= kStep;
  return trust;
}

double CoalescentFit(double signal) {
  if (!(signal > 0)) return 0;
  return 1 / (1 + std::pow(root_weight::kEvenSignal / signal, root_weight::kSignalPower));
}

}  // namespace

RootSupport WeighRootEvidence(const RootEvidence& evidence, RootBy root_by) {
  const double in_clock = TrustInClock(evidence);
  const Term cycle{root_weight::kIrreversibility, evidence.irreversibility.score},
      direction{root_weight::kDirection, evidence.direction.score},
      clock{in_clock * root_weight::kClock, evidence.clock.score},
      clock_prior{in_clock * root_weight::kLengthWithClock, evidence.length},
      covariance{root_weight::kCovariance, evidence.coalescent.covariance},
      spread{root_weight::kSpread, evidence.coalescent.spread},
      heights{root_weight::kHeights, evidence.heights.score},
      duplications{root_weight::kDuplications, evidence.duplications.score},
      coalescent_prior{root_weight::kLengthWithCoalescent, evidence.length};
  RootSupport root;
  root.coalescent_fit = CoalescentFit(evidence.coalescent.signal);
  const bool only_coalescent = root_by == RootBy::kCoalescent;
  // Where the coalescent is asked for and does not fit, only the edges' lengths are left.
  const ByEdge otherwise = SharesOf({clock, cycle, direction, duplications, clock_prior});
  const ByEdge by_coalescent =
      SharesOf({covariance, spread, heights, cycle, direction, duplications, coalescent_prior});
  const double trust =
      only_coalescent ? std::max(root.coalescent_fit, kLeastTrustWhenAsked) : root.coalescent_fit;
  root.support = Hedged(Mixture(trust, by_coalescent, otherwise), evidence.independent_loci);
  root.trusts_reduction = trust > 0.5;
  root.position = (root.trusts_reduction ? evidence.heights : evidence.clock).position;

  const auto hear = [&](EvidenceLine line, std::initializer_list<Term> terms) {
    root.opinions.push_back({line, Hedged(SharesOf(terms), evidence.independent_loci)});
  };
  if (trust > kLeastCoalescentFit && evidence.has_lengths)
    hear(EvidenceLine::kCoalescent, {covariance, spread, heights, coalescent_prior});
  if (!only_coalescent && evidence.has_lengths) hear(EvidenceLine::kClock, {clock, clock_prior});
  const bool irreversible = evidence.irreversibility.strength > kLeastIrreversibility ||
                            evidence.direction.cycles > kLeastReportedCycles;
  if (irreversible) hear(EvidenceLine::kIrreversibility, {cycle, direction, clock_prior});
  const bool duplicated = evidence.duplications.clear > 0;
  if (duplicated) hear(EvidenceLine::kDuplications, {duplications, clock_prior});
  if (root.opinions.empty()) return root;

  // The line that decides is the last one without which the root would be elsewhere.
  const int best = BestEdge(root.support);
  const bool sorted =
      only_coalescent || trust * by_coalescent[best] > (1 - trust) * otherwise[best];
  const ByEdge without_duplications =
      sorted ? SharesOf({covariance, spread, heights, cycle, direction, coalescent_prior})
             : SharesOf({clock, cycle, direction, clock_prior});
  if (duplicated && (!evidence.has_lengths || BestEdge(without_duplications) != best)) {
    root.decided_by = EvidenceLine::kDuplications;
  } else if (sorted) {
    root.decided_by = EvidenceLine::kCoalescent;
  } else if (irreversible && BestEdge(SharesOf({clock, clock_prior})) != best) {
    root.decided_by = EvidenceLine::kIrreversibility;
  } else {
    root.decided_by = EvidenceLine::kClock;
  }
  return root;
}

}  // namespace farris
