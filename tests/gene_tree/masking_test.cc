#include "lib/gene_tree/masking.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "lib/gene_tree/consensus.h"
#include "tests/support/loci.h"

namespace farris {
namespace {

constexpr std::string_view kByCode = "AGCT";  // a transition flips the low bit

std::string RandomBases(Random& random, size_t count) {
  std::string bases;
  while (bases.size() < count) bases += kByCode[random.Below(4)];
  return bases;
}

std::string Mutated(std::string bases, double share, Random& random, double transitions = 1.0 / 3) {
  for (char& base : bases) {
    if (random.Uniform() >= share) continue;
    base = kByCode[kByCode.find(base) ^ (random.Uniform() < transitions ? 1 : 2 + random.Below(2))];
  }
  return bases;
}

std::string ReverseComplement(std::string bases) {
  std::reverse(bases.begin(), bases.end());
  for (char& base : bases) base = kByCode[kByCode.find(base) ^ 3];
  return bases;
}

TextRows Relatives(Random& random, int count, size_t sites, double share = 0.03) {
  const std::string ancestor = RandomBases(random, sites);
  TextRows rows;
  for (int row = 0; row < count; ++row)
    rows.emplace_back("t" + std::to_string(100 + row), Mutated(ancestor, share, random));
  return rows;
}

void Shift(std::string& bases, size_t first, size_t end) {
  std::rotate(bases.begin() + first, bases.begin() + first + 2, bases.begin() + end);
}

std::vector<MaskedStretch> MaskedOf(const TextRows& rows) {
  std::vector<MaskedStretch> stretches;
  Masker().Find(Pack(rows), stretches);
  return stretches;
}

void ExpectOnly(const TextRows& rows, uint32_t row, MaskReason reason, int first, int last,
                int slack = 0) {
  const std::vector<MaskedStretch> stretches = MaskedOf(rows);
  ASSERT_EQ(stretches.size(), 1U);
  EXPECT_EQ(stretches[0].row, row);
  EXPECT_EQ(stretches[0].reason, reason);
  EXPECT_NEAR(stretches[0].first, first, slack);
  EXPECT_NEAR(stretches[0].last, last, slack);
}

TEST(Consensus, MatchesAPlainCount) {
  Random random(1);
  for (const int count : {3, 4, 9, 31, 32, 255, 256, 301}) {
    const Locus locus = RandomLocus(random, count, 130 + count % 70, 1.5 / count, 0.3);
    const TextRows rows = Unpack(locus);
    std::vector<uint64_t> planes;
    FindConsensus(locus, planes);
    std::string expected;
    for (int64_t site = 0; site < locus.sites(); ++site) {
      std::string column;
      for (const auto& row : rows) column += row.second[site];
      std::erase(column, 'N');
      expected += 'N';
      for (const char base : kByCode) {
        const size_t have = std::count(column.begin(), column.end(), base);
        if (have >= 2 && 3 * have >= 2 * column.size()) expected.back() = base;
      }
    }
    EXPECT_EQ(PackedMatrix(1, locus.sites(), planes).Letters(0), expected) << count;
  }
}

TEST(Masking, FindsAShiftedStretchWhereverItLies) {
  Random random(2);
  for (const int first : {0, 37, 128, 330}) {
    TextRows rows = Relatives(random, 3 + first % 11, 400);
    Shift(rows[1].second, first, first + 70);
    ExpectOnly(rows, 1, MaskReason::kMisaligned, first, first + 69, 12);
  }
}

TEST(Masking, FindsAStretchInWhichOnlyHalfOfTheSitesDiffer) {
  Random random(11);
  for (const int run : {1, 3, 6}) {
    TextRows rows = Relatives(random, 12, 600, 0);
    for (int site = 0; site < 120 + run; ++site) {
      char& base = rows[4].second[100 + site];
      if (site / run % 2 == 0) base = kByCode[kByCode.find(base) ^ (1 + site % 3)];
    }
    ExpectOnly(rows, 4, MaskReason::kMisaligned, 100, 219 + run);
  }
}

TEST(Masking, KeepsTheGoodPartBetweenTwoStretches) {
  Random random(3);
  TextRows rows = Relatives(random, 8, 500);
  Shift(rows[5].second, 20, 200);
  Shift(rows[5].second, 300, 480);
  const std::vector<MaskedStretch> stretches = MaskedOf(rows);
  ASSERT_EQ(stretches.size(), 2U);
  EXPECT_NEAR(stretches[0].last, 199, 12);
  EXPECT_NEAR(stretches[1].first, 300, 12);
}

TEST(Masking, TellsAReversedRowFromAnUnrelatedOne) {
  Random random(4);
  for (const int sites : {90, 640, 40000}) {
    TextRows rows = Relatives(random, 5, sites);
    rows[2].second = ReverseComplement(rows[2].second).replace(0, 7, "-------");
    ExpectOnly(rows, 2, MaskReason::kReversed, 7, sites - 1);
    rows[2].second = RandomBases(random, sites);
    ExpectOnly(rows, 2, MaskReason::kNotHomologous, 0, sites - 1);
  }
}

// An aligner can bring an unrelated row as near as a distant relative, but only by opening gaps.
TEST(Masking, KeepsADistantRowUnlessGapsForcedItToFit) {
  Random random(5);
  TextRows rows = Relatives(random, 10, 900, 0.01);
  rows[0].second = Mutated(rows[0].second, 0.45, random);
  EXPECT_TRUE(MaskedOf(rows).empty());
  for (int site = 20; site < 880; site += 40) rows[0].second.replace(site, 4, "----");
  ExpectOnly(rows, 0, MaskReason::kNotHomologous, 0, 899);
}

TEST(Masking, KeepsARowWhoseDifferencesAreMostlyTransitions) {
  Random random(6);
  TextRows rows = Relatives(random, 10, 600);
  rows[0].second = Mutated(rows[0].second, 0.7, random, 0.7);
  EXPECT_TRUE(MaskedOf(rows).empty());
}

TEST(Masking, KeepsAStretchThatSeveralTaxaShareButNotOneSpecies) {
  Random random(7);
  TextRows rows = Relatives(random, 10, 400);
  const std::string other_exon = RandomBases(random, 80);
  for (const int row : {0, 1, 2}) rows[row].second.replace(100, 80, other_exon);
  EXPECT_TRUE(MaskedOf(rows).empty());
  for (const int row : {0, 1, 2}) rows[row].first = "a/" + std::to_string(row);
  EXPECT_EQ(MaskedOf(rows).size(), 3U);
}

TEST(Masking, KeepsTheOutgroupOfAMatrixOfSnps) {
  Random random(8);
  TextRows rows = Relatives(random, 8, 2000, 0);
  for (size_t site = 0; site < 2000; ++site) {
    char& base = rows[random.Uniform() < 0.75 ? 0 : 1 + random.Below(7)].second[site];
    base = Mutated({base}, 1, random)[0];
  }
  EXPECT_TRUE(MaskedOf(rows).empty());
}

TEST(Masking, KeepsCleanLociWithFastLineages) {
  Masker masker;
  std::vector<MaskedStretch> stretches;
  for (const Locus& locus : Simulated("(((a:2,b:2):2,(c:30,d:3):1):20,(e:1,f:1):25);", 200, 500)) {
    masker.Find(locus, stretches);
    EXPECT_TRUE(stretches.empty());
  }
}

TEST(Masking, GivesOrderedStretchesWhateverCameBefore) {
  Random random(9);
  Masker reused;
  size_t found = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const size_t sites = 1 + random.Below(400);
    TextRows rows = Relatives(random, 1 + random.Below(12), sites, 0.2 * random.Uniform());
    for (int damage = 0; damage < 6; ++damage) {
      const size_t first = random.Below(sites), count = random.Below(sites - first);
      rows[random.Below(rows.size())].second.replace(
          first, count, damage % 2 ? std::string(count, '-') : RandomBases(random, count));
    }
    const Locus locus = Pack(rows);
    std::vector<MaskedStretch> stretches;
    reused.Find(locus, stretches);
    const std::vector<MaskedStretch> fresh = MaskedOf(rows);
    ASSERT_EQ(stretches.size(), fresh.size());
    for (size_t i = 0; i < stretches.size(); ++i, ++found) {
      const auto [row, first, last, reason] = stretches[i];
      EXPECT_TRUE(row == fresh[i].row && first == fresh[i].first && last == fresh[i].last);
      EXPECT_TRUE(locus.matrix().Letters(row).at(first) != 'N' &&
                  locus.matrix().Letters(row).at(last) != 'N');
      EXPECT_TRUE(i == 0 || stretches[i - 1].row < row || stretches[i - 1].last < first);
    }
  }
  EXPECT_GT(found, 50U);
}

}  // namespace
}  // namespace farris
