// The formulas behind support, the root and the rule for stopping, on inputs small enough to work
// out by hand.
#include <gtest/gtest.h>

#include <cmath>

#include "lib/base/probability.h"
#include "lib/estimate/quartet/quartet_support.h"
#include "lib/estimate/root/root.h"
#include "lib/estimate/root/weights.h"
#include "lib/estimate/stability.h"
#include "lib/estimate/tree_fit.h"
#include "lib/locus/jukes_cantor.h"
#include "tests/support/loci.h"

namespace farris {
namespace {

// One locus in each block, with a whole vote.
QuartetSums WholeVotes(std::array<int, 3> loci) {
  QuartetSums sums;
  for (int pairing = 0, block = 0; pairing < 3; ++pairing) {
    for (int i = 0; i < loci[pairing]; ++i, ++block) {
      sums.blocks[block].votes[pairing] = QuartetSums::kUnit;
      sums.blocks[block].loci = 1;
    }
  }
  return sums;
}

TEST(Formulas, AVotesLeadIsJudgedByItsSampleVarianceAndTheGapBetweenItsRivals) {
  // Of 60 values, of which `own` are 1 and `rival` are -1, with one more vote against.
  const auto variance = [](double own, double rival) {
    return (own + rival - std::pow(own - rival, 2) / 60) * 60 / 59 + 1;
  };
  const Resolutions even = WeighByVotes(WholeVotes({26, 18, 16}));
  EXPECT_NEAR(even.z, 8 / std::sqrt(variance(26, 18)), 1e-9);
  EXPECT_NEAR(even.support[0], StudentCdf(even.z, 59), 1e-9);
  const double bias = (24 - 2 * std::sqrt(0.8 * 24)) / 2;
  EXPECT_NEAR(WeighByVotes(WholeVotes({36, 24, 0})).z,
              12 / std::sqrt(variance(36, 24) + bias * bias), 1e-9);
}

TEST(Formulas, ABranchByDistancesIsAsSureAsItsLeadOverItsNearerRival) {
  constexpr int kBlocks = 20;
  MethodDistances distances{PairMatrix(4), PairMatrix(4), kBlocks,
                            [](int block, PairMatrix& changes) {
                              changes.values()[PairIndex(0, 1)] = block % 2 ? 0.01 : -0.01;
                            }};
  distances.values.values().assign(6, 1);
  distances.values.values()[PairIndex(0, 2)] = 1.05;
  distances.values.values()[PairIndex(0, 3)] = 1.5;
  distances.held_in.values().assign(6, kBlocks);
  const SupportedTree tree(Caterpillar(4), distances);
  EXPECT_NEAR(tree.resolutions[5].z, 0.05 / (0.01 * std::sqrt(kBlocks - 1)), 1e-6);
}

TEST(Formulas, TheJukesCantorDistanceUndoesTheModel) {
  for (const double distance : {0.001, 0.1, 1.0})
    EXPECT_NEAR(JukesCantor(JukesCantorChange(distance)), distance, 1e-12);
}

TEST(Formulas, TheRootMixesTwoModelsByTheCoalescentsFitAndIsHedgedForFewLoci) {
  using namespace root_weight;
  const auto first = [](double score) { return ByEdge{0, score, 0}; };
  const ByEdge middle(3, 0.5);
  RootEvidence evidence;
  evidence.length = first(0.1);
  evidence.clock = {first(-2), middle};
  evidence.irreversibility.score = first(0.3);
  evidence.direction.score = first(0.17);
  evidence.coalescent = {first(0.5), first(0.7), kEvenSignal * std::pow(3, 1 / kSignalPower)};
  evidence.heights = {first(0.11), middle};
  evidence.duplications.score = first(-0.13);
  evidence.has_lengths = true;
  evidence.independent_loci = 3;
  const auto share = [](double log_odds) { return 1 / (1 + std::exp(-log_odds)); };
  const double by_clock = share(-2 * kClock - 0.13 * kDuplications + 0.3 * kIrreversibility +
                                0.17 * kDirection + 0.1 * kLengthWithClock);
  const double by_coalescent =
      share(0.5 * kCovariance + 0.7 * kSpread + 0.11 * kHeights - 0.13 * kDuplications +
            0.3 * kIrreversibility + 0.17 * kDirection + 0.1 * kLengthWithCoalescent);
  EXPECT_NEAR(WeighRootEvidence(evidence, RootBy::kAuto).support[1],
              (0.75 * by_coalescent + 0.25 * by_clock) * 15 / 16 + 0.5 / 16, 1e-12);
}

TEST(Formulas, ARootFromSnpsIsNeverSure) {
  const ByEdge flat(4, 0), middle(4, 0.5);
  RootEvidence evidence;
  evidence.length = evidence.irreversibility.score = evidence.direction.score = flat;
  evidence.coalescent.covariance = evidence.coalescent.spread = evidence.duplications.score = flat;
  evidence.heights = {flat, middle};
  evidence.clock = {{0, -500, 0, -900}, middle};
  evidence.has_lengths = true;
  evidence.independent_loci = 10'000;
  EXPECT_GT(WeighRootEvidence(evidence, RootBy::kAuto).support[2], 0.99);
  evidence.from_snps = true;
  const ByEdge support = WeighRootEvidence(evidence, RootBy::kAuto).support;
  EXPECT_LE(support[2], 0.9);
  EXPECT_GT(support[2], 0.85);
  EXPECT_GT(support[1], support[3]);
}

TEST(Formulas, ABranchMustBeSurerToSettleTheMoreLociHaveBeenSeen) {
  TreeFit fit;
  fit.unrooted = SupportedTree(Caterpillar(4));
  fit.rooted = RootAt(fit.unrooted, 5, {"a", "b", "c", "d"}, PairMatrix(4), 0.5,
                      [](const TaxonSet&) { return true; });
  fit.rooted.tree.support = {NAN, NAN, NAN, NAN, 0.999, 0.999, NAN};
  fit.root_support = 1;
  EXPECT_FALSE(JudgeStability(fit, 19).settled);
  EXPECT_TRUE(JudgeStability(fit, 140).settled);  // 0.001 is 0.005 over the log of 148
  EXPECT_FALSE(JudgeStability(fit, 160).settled);
}

}  // namespace
}  // namespace farris
