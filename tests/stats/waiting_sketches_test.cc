#include <gtest/gtest.h>

#include <vector>

#include "tests/support/loci.h"

namespace farris {
namespace {

// With this many taxa the sketches count their loci in batches, and a state of two taxa never does.
TEST(Sketches, AreTheSameWhetherOrNotLociWait) {
  Random random(8);
  std::vector<Locus> loci, of_one_pair;
  for (int i = 0; i < 21; ++i) {
    const Locus whole = RandomLocus(random, 70, 120, 0.002 * i * i, 0.1);
    loci.push_back(i % 5 == 4 ? Thin(whole, i % 2 ? 0.2 : 0.8, random) : whole);
  }
  const State state = StateOf(loci);
  for (const Locus& locus : loci) {
    TextRows rows = Unpack(locus);
    std::erase_if(rows, [&](const auto& row) { return row.first > state.taxa()[1]; });
    if (rows.size() == 2) of_one_pair.push_back(Pack(rows));
  }
  Histogram batched, direct;
  state.get<Sketches>().Read(0, batched);
  StateOf(of_one_pair).get<Sketches>().Read(0, direct);
  EXPECT_EQ(batched.counts, direct.counts);
  EXPECT_EQ(batched.start, direct.start);

  State merged = StateOf({loci.rbegin(), loci.rbegin() + 7});
  ASSERT_TRUE(merged.Merge(StateOf({loci.begin(), loci.end() - 7})).ok());
  EXPECT_TRUE(BytesOfState(merged) == BytesOfState(state));
  EXPECT_TRUE(State::Decode({}, merged.Encode()).ok());
}

}  // namespace
}  // namespace farris
