#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "bench/theory/samples.h"
#include "lib/estimate/paper/paper.h"
#include "lib/estimate/paper/quantile_test.h"

namespace farris {
namespace {

const std::vector<std::string> kAbc = {"a", "b", "c"};

Record Triplet(const Sample& loci, const PaperOptions& options = {},
               std::array<int, 3> triple = {0, 1, 2}) {
  Record record;
  DescribePaperTriplet(kAbc, loci, triple, options, record);
  return record;
}

std::string TextOf(const Record& record, const std::string& key) {
  return std::get<std::vector<std::string>>(record.Find(key)->values).at(0);
}

std::vector<double> RealsOf(const Record& record, const std::string& key) {
  return std::get<std::vector<double>>(record.Find(key)->values);
}

void ExpectUnresolved(const Record& record, const std::string& words) {
  EXPECT_EQ(TextOf(record, "paper_verdict"), "unresolved");
  const std::string reason = TextOf(record, "paper_reason");
  EXPECT_NE(reason.find(words), std::string::npos) << reason;
}

PaperOptions WithoutTransform() {
  PaperOptions options;
  options.transform = false;
  return options;
}

TEST(PaperTriple, NeedsTheTransformWhenTheClosestTaxaAreNotSisters) {
  for (uint64_t seed = 1; seed <= 5; ++seed) {
    const Sample loci = FirstLoci(SimulateOn(kMisleadingTree, 1000, seed), 8000);
    EXPECT_EQ(TextOf(Triplet(loci, WithoutTransform()), "paper_verdict"), "b");
    EXPECT_EQ(TextOf(Triplet(loci), "paper_verdict"), "c");
  }
}

TEST(PaperTriple, DeltaIsTheDifferenceOfHeights) {
  const Sample loci = FirstLoci(SimulateOn(kMisleadingTree, 4000, 1), 8000);
  const std::vector<double> delta = RealsOf(Triplet(loci), "delta");
  EXPECT_NEAR(delta[0], 0.02 - 0.09, 0.005);
  EXPECT_NEAR(delta[1], 0.02 - 0.015, 0.005);
  EXPECT_NEAR(delta[2], 0.09 - 0.015, 0.005);
}

TEST(PaperTriple, FollowsTheSeedButNotTheOrderOfLociOrTaxa) {
  Sample loci = FirstLoci(SimulateOn(kMisleadingTree, 300, 1), 2000);
  const Record abc = Triplet(loci);
  std::reverse(loci.begin(), loci.end());
  const Record cab = Triplet(loci, {}, {2, 0, 1});
  const std::vector<double> s = RealsOf(abc, "s"), delta = RealsOf(abc, "delta");
  EXPECT_EQ(RealsOf(cab, "s"), (std::vector{s[1], s[2], s[0]}));
  EXPECT_EQ(RealsOf(cab, "delta"), (std::vector{-delta[1], -delta[2], delta[0]}));
  EXPECT_EQ(cab.Find("picked_pairs")->values, Record::Values(std::vector<int64_t>{2, 0}));
  EXPECT_EQ(TextOf(cab, "paper_verdict"), TextOf(abc, "paper_verdict"));
  PaperOptions reseeded;
  reseeded.seed = 2;
  EXPECT_NE(RealsOf(Triplet(loci, reseeded), "s"), s);
}

TEST(PaperTriple, DealsTheLociInTheSharesGiven) {
  PaperOptions options;
  options.sets = {1, 2, 3, 4};
  const Record record = Triplet(FirstLoci(SimulateOn(kMisleadingTree, 50, 1), 100), options);
  EXPECT_EQ(record.Find("set_sizes")->values, Record::Values(std::vector<int64_t>{10, 20, 30, 40}));
}

TEST(PaperTriple, SaysWhyItHasNoAnswer) {
  const Simulator simulator = SimulateOn(kMisleadingTree, 1000, 1);
  ExpectUnresolved(Triplet({}), "Too few loci");
  ExpectUnresolved(Triplet(FirstLoci(simulator, 3)), "Too few loci hold all three taxa (3)");
  ExpectUnresolved(Triplet(FirstLoci(simulator, 20)), "The set I is empty");
  ExpectUnresolved(Triplet(FirstLoci(SimulateOn("(a:0,b:0,c:0)[&rate=1e-12];", 100, 1), 50)),
                   "tie");
  int saturated = 0;
  for (uint64_t seed = 0; seed < 10; ++seed) {
    const Record record = Triplet(FirstLoci(SimulateOn("(a:1e4,b:1e4,c:1e4);", 100, seed), 2000));
    saturated += TextOf(record, "paper_reason").find("saturated") != std::string::npos;
  }
  EXPECT_GE(saturated, 5);  // each of four means is over 3/4 half the time
}

TEST(PaperTriple, IsSeldomSureOfAStarAndOftenOfAClearTree) {
  const auto count_sure = [](const std::string& tree, int runs, int loci) {
    int sure = 0;
    for (int seed = 0; seed < runs; ++seed) {
      const Sample sample = FirstLoci(SimulateOn(tree, 500, seed), loci);
      sure += RunPaperTriple(ShuffledLoci(kAbc, sample, 1), {0, 1, 2}, {}).confidence >= 0.95;
    }
    return sure;
  };
  EXPECT_LE(count_sure("(a:1,b:1[&rate=0.03],c:1)[&rate=0.02];", 60, 1500), 3);
  EXPECT_GE(count_sure("((a:1,b:1[&rate=0.03]):1[&rate=0.03],c:1)[&rate=0.02];", 5, 10000), 4);
}

}  // namespace
}  // namespace farris
