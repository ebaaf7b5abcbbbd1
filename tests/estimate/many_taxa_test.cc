#include <gtest/gtest.h>

#include <memory>

#include "lib/estimate/choose_method.h"
#include "lib/estimate/estimate.h"
#include "tests/support/loci.h"

namespace farris {
namespace {

TEST(ManyTaxa, APairOutsideThePanelHasItsQuantiles) {
  Random random(3);
  const Locus locus = RandomLocus(random, Sketches::kPanelFrom, 64, 0.1, 0);
  const auto state = std::make_shared<const State>(StateOf({locus}));
  EstimateSettings settings;
  settings.method = Method::kMetal;
  const absl::StatusOr<Estimate> estimate = Estimate::Make(state, settings);
  ASSERT_TRUE(estimate.ok());

  int other = 1;
  while (state->get<Sketches>().loci(PairIndex(0, other)) > 0) ++other;
  const PairSums::Cell pair = state->get<PairSums>().Totals()[PairIndex(0, other)];
  EXPECT_NEAR(*estimate->Quantile(state->taxa()[0], state->taxa()[other], 0.5),
              static_cast<double>(pair.different) / pair.compared, 0.01);
}

TEST(ManyTaxa, GeneTreesThatLeaveOutMostTaxaAreNotReliedOn) {
  Random random(4);
  TextRows rows = Unpack(RandomLocus(random, Sketches::kPanelFrom, 200, 0.1, 0));
  const auto has_gene_trees = [&] {
    const State state = StateOf({Pack(rows)});
    return ChooseMethod(Method::kAuto, state, state.get<PairSums>().Totals(), {})->has_gene_trees;
  };
  EXPECT_TRUE(has_gene_trees());
  for (size_t row = 0; row < rows.size(); ++row) {
    if (row % 4 > 0) rows[row].second.replace(5, 195, 195, '-');
  }
  EXPECT_FALSE(has_gene_trees());
}

TEST(ManyTaxa, FewerThreadsWorkOnLargerLoci) {
  EXPECT_GE(Summariser::MostAtOnce(1000), 32);
  EXPECT_EQ(Summariser::MostAtOnce(10'000), 1);
  EXPECT_EQ(Summariser::MostAtOnce(100'000), 1);
}

}  // namespace
}  // namespace farris
