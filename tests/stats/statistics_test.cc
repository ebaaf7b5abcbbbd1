#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "tests/support/loci.h"

#include "lib/locus/planes.h"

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
         fit < limits.loci &&
         (bytes += 3 * kPlanes * 8 * sorted[fit].matrix().words()) <= limits.bytes;)
      ++fit;
    ASSERT_EQ(sample.size(), fit);
    for (size_t i = 0; i < fit; ++i) EXPECT_EQ(sample[i].hash, sorted[i].hash());
  }
}

TEST(Panel, HoldsTheTriplesOfLowestHash) {
  for (const int count : {17, 110}) {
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

// Calls visit(the triple's number in the panel, its three sides) for each triple of each locus.
void ForEachTripleOf(const std::vector<Locus>& loci, const State& state, const Panel& panel,
                     const std::function<void(size_t, const std::array<PairSummary, 3>&)>& visit) {
  Summariser summariser;
  for (const Locus& locus : loci) {
    const LocusSummary& summary = summariser.Summarise(locus);
    const auto side = [&](int a, int b) { return summary.pairs[PairIndex(a, b)]; };
    const auto taxon = [&](int row) -> uint16_t { return *state.Find(locus.rows()[row].name); };
    for (int x = 0; x < summary.taxa(); ++x) {
      for (int y = 0; y < x; ++y) {
        for (int z = 0; z < y; ++z) {
          const size_t at = panel.Find({taxon(x), taxon(y), taxon(z)});
          if (at < panel.size()) visit(at, {side(y, z), side(x, z), side(x, y)});
        }
      }
    }
  }
}

std::vector<Locus> LociPastThePanel() {
  Random random(13);
  std::vector<Locus> loci(40);
  for (Locus& locus : loci) locus = Thin(RandomLocus(random, 20, 80, 0.1, 0.1), 0.2, random);
  return loci;
}

TEST(TripletSums, MatchAPlainSum) {
  const std::vector<Locus> loci = LociPastThePanel();
  const State state = StateOf(loci);
  const TripletSums& sums = state.get<TripletSums>();
  std::vector<TripletMoments> plain(sums.panel().size());
  ForEachTripleOf(loci, state, sums.panel(), [&](size_t at, const auto& sides) {
    if (std::ranges::any_of(sides, [](const PairSummary& side) {
          return side.halves[0].compared == 0 || side.halves[1].compared == 0;
        }))
      return;
    plain[at].Add(HalfDistances(sides[0].halves), HalfDistances(sides[1].halves),
                  HalfDistances(sides[2].halves));
  });
  for (size_t triple = 0; triple < plain.size(); ++triple) {
    TripletMoments total;
    for (int block = 0; block < TripletSums::kBlocks; ++block) total += sums.moments(block, triple);
    ASSERT_EQ(std::memcmp(&total, &plain[triple], sizeof total), 0) << triple;
  }
}

TEST(TripletSums, KeepTheLargerPanelOfTheFirstReleaseThroughMerges) {
  for (const int count : {20, 70}) {
    Taxa taxa;
    for (int i = 0; i < count; ++i) taxa.push_back("t" + std::to_string(1000 + i));
    const auto mark = [](int block, const Triple& triple) -> uint64_t {
      return ((block * 100 + triple[0]) * 100 + triple[1]) * 100 + triple[2];
    };
    ByteWriter out;
    const std::vector<Triple> written = ChoosePanel(taxa, 41664);
    for (int block = 0; block < TripletSums::kBlocks; ++block) {
      for (const Triple& triple : written) out.Put(TripletMoments{mark(block, triple)});
    }
    ByteReader in(out.bytes());
    TripletSums sums;
    ASSERT_TRUE(sums.Decode(taxa, in) && in.ok() && in.remaining() == 0);
    TripletSums merged = TripletSums().Grown({taxa, {}});
    const TripletSums empty = merged;
    for (const TripletSums& other : {sums, empty}) {
      merged.Prepare(other);
      merged.Merge(other);
    }
    ByteWriter again;
    merged.Encode(again);
    EXPECT_TRUE(again.bytes() == out.bytes()) << count;
  }
}

TEST(TripletBins, MatchAPlainSumAboveEachThreshold) {
  const std::vector<Locus> loci = LociPastThePanel();
  const State state = StateOf(loci);
  const TripletSums& sums = state.get<TripletSums>();
  const auto share = [](const PairSummary& pair, int half) {
    return static_cast<double>(pair.halves[half].different) / pair.halves[half].compared;
  };
  for (const int first : {0, 10, 31, 33, 50, 63}) {
    // An excess that is on a threshold may be rounded to either side, so the sums are taken both
    // without those and with them.
    constexpr double kRounding = 1e-5;
    std::array<double, 2> halves{}, to_x{};
    for (const Locus& locus : loci) {
      const uint64_t weight = TripletBins::WeightOf(locus.rows().size());
      ForEachTripleOf({locus}, state, sums.panel(), [&](size_t at, const auto& sides) {
        uint64_t names = 0;
        for (const int taxon : sums.panel().triples()[at]) names += HashText(state.taxa()[taxon]);
        const uint64_t lot = Scatter(names) % TripletBins::kLots;
        if (lot * weight / TripletBins::kLots != locus.hash() % weight) return;
        for (int half = 0; half < 2; ++half) {
          const auto distance = [&](int i) { return 1 / (1 / share(sides[i], half) - 2.0 / 3); };
          const double above =
              distance(0) + distance(2) - 2 * distance(1) - TripletBins::LeastExcess(first);
          for (int with_ties = 0; with_ties < 2; ++with_ties) {
            if (above < (with_ties ? -kRounding : kRounding)) continue;
            halves[with_ties] += weight;
            to_x[with_ties] += weight * share(sides[0], 1 - half);
          }
        }
      });
    }
    TripletBins::Bin total;
    for (size_t triple = 0; triple < sums.panel().size(); ++triple) {
      const TripletBins::Rows rows = sums.bins().rows(triple);
      for (int bin = first; bin < TripletBins::kBins; ++bin) total += rows[1][bin];
    }
    EXPECT_GE(total.halves, halves[0]) << first;
    EXPECT_LE(total.halves, halves[1]) << first;
    EXPECT_GE(total.to_x / TripletBins::kShareUnit, to_x[0] * (1 - kRounding)) << first;
    EXPECT_LE(total.to_x / TripletBins::kShareUnit, to_x[1] * (1 + kRounding)) << first;
  }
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
  for (PairSums* sums : {&early, &late}) sums->Add({summariser.Summarise(locus), placed, 0, 37});
  early = early.Grown({many, placed});
  ASSERT_EQ(early.blocks(), 32);
  EXPECT_EQ(early.block(5)[0].compared, 50U);
  EXPECT_EQ(late.block(5)[0].compared, 50U);
}

}  // namespace
}  // namespace farris
