#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/support/loci.h"

namespace farris {
namespace {

TEST(Summary, UsesEveryIndividual) {
  const State state = StateOf({Pack({{"a/1", "AAAAAA"}, {"a/2", "AAAAAC"}, {"b/1", "CAA-AA"}})});
  EXPECT_EQ(state.taxa(), (Taxa{"a", "b"}));
  const PairSums::Cell cell = state.get<PairSums>().Totals()[0];
  EXPECT_EQ(cell.compared, 10U);
  EXPECT_EQ(cell.different, 3U);
}

TEST(Sketches, QuantilesKeepToTheirErrorBound) {
  Random random(6);
  for (const double widest : {0.01, 0.2, 1.0}) {
    std::vector<Locus> loci;
    std::vector<double> roots;
    for (int i = 0; i < 500; ++i) {
      const size_t sites = 200 + random.Below(800), different = sites * widest * random.Uniform();
      loci.push_back(
          Pack({{"a", std::string(sites, 'A')},
                {"b", std::string(different, 'C') + std::string(sites - different, 'A')}}));
      roots.push_back(std::sqrt(static_cast<double>(different) / sites));
    }
    std::sort(roots.begin(), roots.end());
    Histogram histogram;
    StateOf(loci).get<Sketches>().Read(0, histogram);
    const double fine = 1.0 / Sketches::kFineBins;
    EXPECT_LE(histogram.width, std::max(fine, 2 * (roots.back() - roots.front() + fine) / 511));
    for (int rank = 1; rank <= 500; ++rank) {
      ASSERT_NEAR(std::sqrt(histogram.Quantile((rank - 0.5) / 500)), roots[rank - 1],
                  histogram.width + 1e-7);
    }
  }
}

TEST(Reservoir, KeepsTheLongestRunOfLowestHashesThatFits) {
  Random random(7);
  std::vector<Locus> loci;
  loci.reserve(200);
  for (int i = 0; i < 200; ++i)
    loci.push_back(RandomLocus(random, 3, 20 + random.Below(900), 0.1, 0));
  for (const ReservoirLimits limits : {ReservoirLimits{30, 1 << 20}, ReservoirLimits{1000, 9000}}) {
    const Sample sample = StateOf(loci, limits).get<Reservoir>().Sorted();
    std::vector<Locus> sorted = loci;
    std::sort(sorted.begin(), sorted.end(),
              [](const Locus& a, const Locus& b) { return a.hash() < b.hash(); });
    size_t fit = 0;
    for (size_t bytes = 0;
         fit < limits.loci && (bytes += 3 * kPlanes * 8 * sorted[fit].words()) <= limits.bytes;)
      ++fit;
    ASSERT_EQ(sample.size(), fit);
    for (size_t i = 0; i < fit; ++i) EXPECT_EQ(sample[i].hash, sorted[i].hash());
  }
}

TEST(Panel, HoldsTheTriplesOfLowestHash) {
  for (const int count : {65, 110}) {
    Taxa taxa;
    for (int i = 0; i < count; ++i) taxa.push_back("t" + std::to_string(1000 + i));
    const auto hash = [&](int x, int y, int z) {
      return HashText(taxa[x]) + HashText(taxa[y]) + HashText(taxa[z]);
    };
    const std::vector<Triple> panel = ChoosePanel(taxa);
    uint64_t highest = 0;
    for (const auto [x, y, z] : panel) highest = std::max(highest, hash(x, y, z));
    size_t under = 0;
    for (int x = 0; x < count; ++x) {
      for (int y = 0; y < x; ++y) {
        for (int z = 0; z < y; ++z) under += hash(x, y, z) <= highest;
      }
    }
    EXPECT_EQ(panel.size(), kPanelSize);
    EXPECT_EQ(under, kPanelSize);
    EXPECT_EQ(std::adjacent_find(panel.begin(), panel.end()), panel.end());
  }
}

TEST(TripletSums, MatchAPlainSumOnEveryTarget) {
  OnEveryTarget([](const char* target) {
    Random random(13);
    std::vector<Locus> loci(40);
    for (Locus& locus : loci) locus = Thin(RandomLocus(random, 12, 80, 0.4, 0.1), 0.05, random);
    const State state = StateOf(loci);
    const TripletSums& sums = state.get<TripletSums>();
    std::vector<TripletMoments> plain(sums.panel().size());
    Summariser summariser;
    for (const Locus& locus : loci) {
      const LocusSummary& summary = summariser.Summarise(locus);
      const auto side = [&](int a, int b) { return HalfDistances(summary.pairs[PairIndex(a, b)]); };
      const auto taxon = [&](int row) -> uint16_t { return *state.Find(locus.rows()[row].name); };
      for (int x = 0; x < summary.taxa(); ++x) {
        for (int y = 0; y < x; ++y) {
          for (int z = 0; z < y; ++z) {
            const auto at = std::lower_bound(sums.panel().begin(), sums.panel().end(),
                                             Triple{taxon(x), taxon(y), taxon(z)});
            plain[at - sums.panel().begin()].Add(side(y, z), side(x, z), side(x, y));
          }
        }
      }
    }
    for (size_t triple = 0; triple < plain.size(); ++triple) {
      TripletMoments total;
      for (int block = 0; block < TripletSums::kBlocks; ++block)
        total += sums.moments(block, triple);
      ASSERT_EQ(std::memcmp(&total, &plain[triple], sizeof total), 0) << target << triple;
    }
  });
}

// 130 taxa halve the sketches' slots and need a panel; the early loci have too few for either.
TEST(State, IsTheSameInAnyOrderAndUnderMerging) {
  Random random(8);
  const ReservoirLimits limits{6, 1 << 20, 3000};
  for (const int taxa : {7, 130}) {
    std::vector<Locus> loci;
    const int count = taxa < 100 ? 60 : 9;
    loci.reserve(count);
    for (int i = 0; i < count; ++i) {
      loci.push_back(Thin(RandomLocus(random, i < 6 ? 7 : taxa, 90, random.Uniform(), 0.1),
                          i == 6 ? 0 : 0.3, random));
    }
    const std::string whole = BytesOfState(StateOf(loci, limits));
    std::swap(loci[0], loci[6]);
    State merged = StateOf({loci.begin() + 1, loci.begin() + 4}, limits);
    ASSERT_TRUE(merged.Merge(StateOf({loci[0]}, limits)).ok());
    ASSERT_TRUE(merged.Merge(StateOf({loci.rbegin(), loci.rend() - 4}, limits)).ok());
    EXPECT_TRUE(BytesOfState(State::Decode(limits, merged.Encode()).value()) == whole) << taxa;
  }
}

TEST(PairSums, FoldTheirBlocksAsTaxaArrive) {
  Random random(9);
  const Locus locus = RandomLocus(random, 2, 50, 0.5, 0);
  Summariser summariser;
  const std::vector<int> placed = {0, 1};
  const Taxa two(2), many(257);
  PairSums early = PairSums().Grown({two, {}}), late = PairSums().Grown({many, {}});
  for (PairSums* sums : {&early, &late}) sums->Add({summariser.Summarise(locus), placed, 37});
  early = early.Grown({many, placed});
  ASSERT_EQ(early.blocks(), 32);
  EXPECT_EQ(early.block(5)[0].compared, 50U);
  EXPECT_EQ(late.block(5)[0].compared, 50U);
}

}  // namespace
}  // namespace farris
