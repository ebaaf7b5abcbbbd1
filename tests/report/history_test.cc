#include "lib/report/history.h"

#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <vector>

namespace farris {
namespace {

// Every branch has the same support.
RootedTree HandMadeTree(std::vector<std::string> taxa, const std::vector<int32_t>& parent,
                        double support) {
  taxa.resize(parent.size());
  const std::vector<double> values(parent.size(), support);
  return {parent, taxa, values, values, {}};
}

// (((a,b),c),d), in which node 4 is (a,b).
RootedTree Ladder(double support) {
  return HandMadeTree({"a", "b", "c", "d"}, {4, 4, 5, 6, 5, 6, -1}, support);
}

TEST(SupportHistory, FollowsABranchWhereverTheRootIs) {
  const RootedTree rooted_on_a = HandMadeTree({"a", "b", "c", "d"}, {6, 5, 4, 4, 5, 6, -1}, 0.6);
  const RootedTree a_with_c = HandMadeTree({"a", "b", "c", "d"}, {4, 5, 4, 6, 5, 6, -1}, 0.7);
  SupportHistory history;
  history.Add(10, rooted_on_a);
  history.Add(20, a_with_c);
  history.Add(30, Ladder(0.9));
  const auto points = history.Of(Ladder(0.9));
  ASSERT_EQ(points.size(), 3);
  EXPECT_EQ(points[0].support[4], 0.6);
  EXPECT_EQ(points[1].support[4], SupportHistory::kNotInTree);
  EXPECT_EQ(points[2].support[4], 0.9);
}

TEST(SupportHistory, JudgesABranchByTheTaxaOfTheTime) {
  SupportHistory history;
  history.Add(10, Ladder(0.6));
  // ((((a,new),b),c),d)
  const RootedTree later =
      HandMadeTree({"a", "b", "c", "d", "new"}, {5, 6, 7, 8, 5, 6, 7, 8, -1}, 1);
  const auto points = history.Of(later);
  EXPECT_TRUE(std::isnan(points[0].support[5]));
  EXPECT_EQ(points[0].support[6], 0.6);
}

TEST(SupportHistory, SaysNothingOnceATaxonHasGone) {
  const RootedTree earlier =
      HandMadeTree({"a", "b", "c", "d", "gone"}, {5, 6, 7, 8, 5, 6, 7, 8, -1}, 1);
  SupportHistory history;
  history.Add(10, earlier);
  EXPECT_TRUE(std::isnan(history.Of(Ladder(1))[0].support[4]));
}

TEST(SupportHistory, ANewerEstimateReplacesThoseFromAsManyLoci) {
  SupportHistory history;
  for (const int64_t loci : {10, 20, 30}) history.Add(loci, Ladder(0.5));
  history.Add(20, Ladder(0.8));
  const auto points = history.Of(Ladder(1));
  ASSERT_EQ(points.size(), 2);
  EXPECT_EQ(points[1].support[4], 0.8);
}

TEST(SupportHistory, StaysSmallAndSpansTheRun) {
  SupportHistory history;
  for (int64_t loci = 10; loci <= 10000; ++loci) history.Add(loci, Ladder(1));
  const auto points = history.Of(Ladder(1));
  ASSERT_EQ(points.size(), SupportHistory::kMaxPoints);
  EXPECT_EQ(points.front().loci, 10);
  EXPECT_EQ(points.back().loci, 10000);
  for (size_t i = 1; i < points.size(); ++i) EXPECT_LT(points[i].loci, 1.5 * points[i - 1].loci);
}

}  // namespace
}  // namespace farris
