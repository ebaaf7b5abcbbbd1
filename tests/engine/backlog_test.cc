#include "lib/engine/backlog.h"

#include <gtest/gtest.h>

#include "tests/support/loci.h"

namespace farris {
namespace {

Locus WithOneMoreTaxon(int number) {
  return Pack(
      {{"a", "ACGTAC"}, {"b", "ACGTTC"}, {"c", "AGGTTC"}, {std::to_string(number), "AGGAAC"}});
}

TEST(Backlog, MakesRoomForManyTaxaAtOnceAndLosesNothing) {
  CopyOnWrite<State> state;
  Backlog backlog;
  Summariser summariser;
  std::vector<Locus> loci;
  for (int number = 0; number < 12; ++number) {
    loci.push_back(WithOneMoreTaxon(number));
    ASSERT_TRUE(backlog.Add(summariser.Summarise(loci.back()), state).ok());
  }
  EXPECT_EQ(state->taxa().size(), 4U);
  backlog.Settle(state);
  EXPECT_TRUE(BytesOfState(*state) == BytesOfState(StateOf(loci)));
}

TEST(Backlog, RefusesOneTaxonTooManyBeforeMakingRoomForAny) {
  CopyOnWrite<State> state;
  Backlog backlog;
  Summariser summariser;
  int added = 0;
  while (backlog.Add(summariser.Summarise(WithOneMoreTaxon(added)), state).ok()) ++added;
  EXPECT_EQ(added, kMaxTaxa - 3);
  EXPECT_LT(state->Memory(), 1U << 20);
}

}  // namespace
}  // namespace farris
