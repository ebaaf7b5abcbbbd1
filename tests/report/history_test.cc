#include "bindings/cli/report/history.h"

#include <gtest/gtest.h>

#include <cmath>
#include <vector>

namespace farris::report {
namespace {

// Every branch has the same support.
class HandMadeTree {
 public:
  HandMadeTree(std::vector<const char*> taxa, std::vector<int32_t> parent, double support)
      : name_(std::move(taxa)), parent_(std::move(parent)), values_(parent_.size(), support) {
    name_.resize(parent_.size(), "");
  }
  api::Nodes nodes() const { return {parent_, values_, values_, name_}; }

 private:
  std::vector<const char*> name_;
  std::vector<int32_t> parent_;
  std::vector<double> values_;
};

// (((a,b),c),d), in which node 4 is (a,b).
HandMadeTree Ladder(double support) {
  return {{"a", "b", "c", "d"}, {4, 4, 5, 6, 5, 6, -1}, support};
}

TEST(SupportHistory, FollowsABranchWhereverTheRootIs) {
  const HandMadeTree rooted_on_a({"a", "b", "c", "d"}, {6, 5, 4, 4, 5, 6, -1}, 0.6);
  const HandMadeTree a_with_c({"a", "b", "c", "d"}, {4, 5, 4, 6, 5, 6, -1}, 0.7);
  SupportHistory history;
  history.Add(10, rooted_on_a.nodes());
  history.Add(20, a_with_c.nodes());
  history.Add(30, Ladder(0.9).nodes());
  const auto points = history.Of(Ladder(0.9).nodes());
  ASSERT_EQ(points.size(), 3);
  EXPECT_EQ(points[0].support[4], 0.6);
  EXPECT_EQ(points[1].support[4], SupportHistory::kNotInTree);
  EXPECT_EQ(points[2].support[4], 0.9);
}

TEST(SupportHistory, JudgesABranchByTheTaxaOfTheTime) {
  SupportHistory history;
  history.Add(10, Ladder(0.6).nodes());
  // ((((a,new),b),c),d)
  const HandMadeTree later({"a", "b", "c", "d", "new"}, {5, 6, 7, 8, 5, 6, 7, 8, -1}, 1);
  const auto points = history.Of(later.nodes());
  EXPECT_TRUE(std::isnan(points[0].support[5]));
  EXPECT_EQ(points[0].support[6], 0.6);
}

TEST(SupportHistory, SaysNothingOnceATaxonHasGone) {
  const HandMadeTree earlier({"a", "b", "c", "d", "gone"}, {5, 6, 7, 8, 5, 6, 7, 8, -1}, 1);
  SupportHistory history;
  history.Add(10, earlier.nodes());
  EXPECT_TRUE(std::isnan(history.Of(Ladder(1).nodes())[0].support[4]));
}

TEST(SupportHistory, ANewerEstimateReplacesThoseFromAsManyLoci) {
  SupportHistory history;
  for (const int64_t loci : {10, 20, 30}) history.Add(loci, Ladder(0.5).nodes());
  history.Add(20, Ladder(0.8).nodes());
  const auto points = history.Of(Ladder(1).nodes());
  ASSERT_EQ(points.size(), 2);
  EXPECT_EQ(points[1].support[4], 0.8);
}

TEST(SupportHistory, StaysSmallAndSpansTheRun) {
  SupportHistory history;
  for (int64_t loci = 10; loci <= 10000; ++loci) history.Add(loci, Ladder(1).nodes());
  const auto points = history.Of(Ladder(1).nodes());
  ASSERT_EQ(points.size(), SupportHistory::kMaxPoints);
  EXPECT_EQ(points.front().loci, 10);
  EXPECT_EQ(points.back().loci, 10000);
  for (size_t i = 1; i < points.size(); ++i) EXPECT_LT(points[i].loci, 1.5 * points[i - 1].loci);
}

}  // namespace
}  // namespace farris::report
