#include <gtest/gtest.h>

#include "lib/locus/pair_kernel.h"
#include "lib/locus/simd.h"
#include "tests/support/loci.h"

namespace farris {
namespace {

TEST(Locus, IsTheSameInAnyOrderOfRowsAndWithoutEmptyOnes) {
  const Locus locus = Pack({{"b", "ACG-T"}, {"gap", "-----"}, {"a", "TTGCA"}});
  EXPECT_EQ(Unpack(locus), (TextRows{{"a", "TTGCA"}, {"b", "ACGNT"}}));
  EXPECT_EQ(locus.KnownSites(1), 4);
  EXPECT_EQ(locus.hash(), Pack({{"a", "TTGCA"}, {"b", "ACG?T"}}).hash());
  EXPECT_NE(locus.hash(), Pack({{"b", "TTGCA"}, {"a", "ACG?T"}}).hash());
}

// Compared and different in each half, then transversions.
std::array<uint32_t, 5> CountLetters(const std::string& a, const std::string& b) {
  std::array<uint32_t, 5> counts{};
  for (size_t s = 0; s < a.size(); ++s) {
    if (a[s] == 'N' || b[s] == 'N') continue;
    ++counts[s / 3 % 2 * 2];
    counts[s / 3 % 2 * 2 + 1] += a[s] != b[s];
    counts[4] += (a[s] == 'A' || a[s] == 'G') != (b[s] == 'A' || b[s] == 'G');
  }
  return counts;
}

TEST(PairKernel, MatchesAPlainLoopOnEveryTarget) {
  OnEveryTarget([](const char* target) {
    EXPECT_STREQ(SimdTarget(), target);
    Random random(1);
    PairCounts counts, brief;
    for (const int sites : {1, 3, 59, 60, 64, 65, 120, 121, 600, 1799, 1800, 1801, 5000}) {
      // Rows that differ everywhere, with nothing missing, fill the byte counters the most.
      const Locus locus = RandomLocus(random, 2 + random.Below(18), sites, 1, sites % 2 * 0.3);
      const TextRows rows = Unpack(locus);
      counts.Count(PlanesOf(locus), sites);
      brief.Count(PlanesOf(locus), sites, PairCounts::kNoTransversions);
      for (size_t a = 1; a < rows.size(); ++a) {
        for (size_t b = 0; b < a; ++b) {
          const size_t pair = PairIndex(a, b);
          ASSERT_EQ(brief.whole(pair).different, counts.whole(pair).different);
          const SiteCounts first = counts.half(0, pair), second = counts.half(1, pair);
          ASSERT_EQ((std::array{first.compared, first.different, second.compared, second.different,
                                counts.transversions(pair)}),
                    CountLetters(rows[a].second, rows[b].second))
              << target << ", " << sites << " sites, rows " << a << " and " << b;
        }
      }
    }
  });
}

}  // namespace
}  // namespace farris
