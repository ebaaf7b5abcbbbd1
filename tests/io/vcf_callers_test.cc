// VCF as variant callers and converters write it.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "absl/strings/str_replace.h"
#include "lib/base/hash.h"
#include "lib/base/text.h"
#include "lib/io/formats/column_ends.h"
#include "tests/io/support.h"
#include "tests/io/vcf_text.h"

namespace farris {
namespace {

std::string SaidOfVcf(const std::string& text, const ReadOptions& options = {}) {
  return ReadFolder({{"calls.vcf", text}}, options).Said();
}

// Each record is at a place of its own, and has the calls that `calls` gives for its number.
template <typename Calls>
std::vector<std::string> SpacedRecords(int count, Calls calls) {
  std::vector<std::string> records;
  records.reserve(count);
  for (int at = 0; at < count; ++at)
    records.push_back(Join("1 ", std::to_string(1 + 3001 * at), " A C . GT ", calls(at)));
  return records;
}

TEST(VcfCallers, ACallWithNoEvidenceIsMissing) {
  const Letters missing = OnlyLocus({"1 5 A C . GT 0/0 ./. 1/1"});
  for (const char* calls :
       {"GT:AD:DP:GQ 0/0:9,0:9:27 0/0:0,0:0:0 1/1:0,8:8:24", "GT:DP 0/0:10 1/1:0 1/1:20",
        "GT:AD 0/0:9,0 0/0:0,0 1/1:0,8", "GT:PL 0/0:0,9,90 0/1:0,0,0 1/1:90,9,0",
        "GT:DP:GQ 0/0:9:27 0/0:4:0 1/1:8:0", "GT:AD:DP 0/0:0,0:7 0/0:0,0:. 1/1:0,8:8"}) {
    EXPECT_EQ(OnlyLocus({Join("1 5 A C . ", calls)}), missing) << calls;
  }
  EXPECT_EQ(OnlyLocus({"1 5 A C . GT:DP:DS 0/0:0:0 0/0:0:0 1/1:0:2"}).size(), 6);
  ReadOptions options;
  options.exclude = {"a", "d"};
  const std::string said =
      SaidOfVcf(Vcf({"1 5 A C . GT:DP 0:0 0:0 0:3 0:0 1:4 1:0"}, "a b c d e f"), options);
  EXPECT_HAS(said, "Took 2 calls");
}

// Only with eight samples or more are calls read in vectors.
TEST(VcfCallers, ManySamplesReadAsEachDoesAmongFew) {
  const std::vector<std::string> calls = {"0/0", "0/1", "1|0",   "1|1",   "2/1",   "./.", ".|1",
                                          "1",   ".",   "0/1:7", "1/1:0", "0/1/1", "|0|1"};
  for (uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const size_t kinds = seed % 3 == 0 ? 4 : seed % 3 == 1 ? 7 : calls.size();
    std::vector<std::string> records(20);
    for (size_t at = 0; at < records.size(); ++at)
      records[at] = Join("1 ", std::to_string(5 + 7 * at), " A C,G . GT:DP 0/0 1/1");
    std::vector<std::string> together = records;
    std::string names = "a b";
    std::set<Letters::value_type> expected;
    for (size_t sample = 0; sample < 6 + seed % 13; ++sample) {
      const std::string name = Join(" s", std::to_string(sample));
      std::vector<std::string> few = records;
      for (size_t at = 0; at < records.size(); ++at) {
        const std::string call = Join(" ", calls[random.Below(kinds)]);
        few[at] += call;
        together[at] += call;
      }
      names += name;
      const Letters own = LettersOf(ReadBytes(Vcf(few, "a b" + name)).loci.at(0));
      expected.insert(own.begin(), own.end());
    }
    const Letters all = LettersOf(ReadBytes(Vcf(together, names)).loci.at(0));
    ASSERT_EQ(std::set<Letters::value_type>(all.begin(), all.end()), expected) << seed;
  }
  const std::string said =
      SaidOfVcf(Vcf({"1 5 A C . GT 0/0 0/0 0/2 0/0 1/1 1/1 1/1 0/0"}, "a b c d e f g h"));
  EXPECT_HAS(said, "'0/2' of the sample 'c' names an allele that ALT lacks");
}

TEST(VcfCallers, OnlyTheLastCallShowsThatAFileIsCutOff) {
  const auto said = [](const std::string& last_calls) {
    std::string text = Vcf({"1 5 A C . GT 0/0 0/0 0/0 0/0 1/1 1/1 1/1 0/0",
                            "1 9 A C . GT 0/0 0/0 0/0 1/1 1/1 1/1 " + last_calls},
                           "a b c d e f g h");
    text.pop_back();
    return SaidOfVcf(text);
  };
  EXPECT_HAS(said("0/1 1"), "has lost an allele");
  EXPECT_EQ(said("1 0/1").find("has lost an allele"), std::string::npos);
}

TEST(VcfCallers, ZeroValuesMatchAPlainSearch) {
  Random random(1);
  for (size_t size = 0; size < 400; ++size) {
    std::string line;
    while (line.size() < size) line += "::00,\t123456"[random.Below(12)];
    line += '\n';
    size_t expected = size;
    for (const char* value : {":0:", ":0\t", ":0\n", ":0,0"})
      expected = std::min(expected, line.find(value, size / 4));
    ASSERT_EQ(FindZeroValue({line.data(), size}, size / 4), expected) << line;
  }
}

TEST(VcfCallers, SplitSitesReadAsTheWholeOnes) {
  const std::vector<std::string> others = {"C", "G", "T", "*", "AT"};
  for (uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    std::vector<std::string> whole, split;
    for (int site = 1; site <= 30; ++site) {
      const std::string place = Join("1 ", std::to_string(7 * site), " A ");
      std::vector<size_t> alleles(6);
      for (size_t& allele : alleles) allele = random.Below(2) ? 0 : random.Below(others.size() + 1);
      const auto calls = [&](size_t only) {
        std::string text = " . GT";
        for (size_t at = 0; at < alleles.size(); ++at) {
          text += at % 2 == 0 ? " " : seed % 2 ? "|" : "/";
          text += std::to_string(only == 0 ? alleles[at] : alleles[at] == only);
        }
        return text;
      };
      whole.push_back(Join(place, "C,G,T,*,AT", calls(0)));
      for (size_t at = 0; at < others.size(); ++at) {
        const size_t other = (at + seed) % others.size();
        split.push_back(Join(place, others[other], calls(other + 1)));
      }
    }
    ASSERT_EQ(OnlyLocus(split), OnlyLocus(whole)) << seed;
  }
}

TEST(VcfCallers, ASnpWithinADeletionIsMissing) {
  const auto letters = [](const std::string& variant, const std::string& info) {
    std::string text = Vcf({variant, "1 11 A C . GT 0|0 0|0 0|1", "1 13 A C . GT 0|0 1|0 0|1",
                            "1 14 A C . GT 0|0 0|0 0|1"});
    text.replace(text.find("\t.\tGT"), 2, "\t" + info);
    const Letters rows = ReadBytes(text).letters().at(0);
    return Join(rows.at("a|1"), " ", rows.at("b|1"), " ", rows.at("b|2"));
  };
  EXPECT_EQ(letters("1 10 N <DEL> . GT 1|1 0|1 0|0", "SVTYPE=DEL;END=13"), "NNA ACA NNA");
  EXPECT_EQ(letters("1 10 N <DEL> . GT 1|1 0|1 0|0", "SVLEN=-3"), "NNA ACA NNA");
  EXPECT_EQ(letters("1 10 GAAA G . GT 1|1 0|1 0|0", "."), "NNA ACA NNA");
  EXPECT_EQ(letters("1 10 GAAA GAA,G . GT 1|1 0|2 0|0", "."), "NAA ACA NNA");
  EXPECT_EQ(letters("1 10 N <INV> . GT 1|1 0|1 0|0", "END=13"), "AAA ACA AAA");
  EXPECT_EQ(letters("1 10 GAAA G low GT 1|1 0|1 0|0", "."), "AAA ACA AAA");
  EXPECT_EQ(OnlyLocus({"1 10 GA G . GT 0/1 0/0 0/0", "1 11 A C,* . GT 0/2 0/0 1/1"}),
            OnlyLocus({"1 11 A C,* . GT 0/2 0/0 1/1"}));
}

TEST(VcfCallers, PhasedCallsWithNoSetAreASetOfTheirOwn) {
  const Letters rows =
      OnlyLocus({"1 5 A C . GT:PS 0|1:. 0|1:. 0|1:5", "1 9 A C . GT:PS 1|0:9 1|0:. 1|0:5"});
  EXPECT_TRUE(rows.contains("a/1") && rows.contains("b|1") && rows.contains("c|1"));
}

TEST(VcfCallers, MergedSamplesAreNoticed) {
  const std::string merged =
      Vcf(SpacedRecords(60, [](int at) { return at % 2 ? "0/1 ./. 1/1" : "./. 0/1 ./."; }));
  EXPECT_HAS(SaidOfVcf(merged), "warning vcf_no_reference_calls");
  EXPECT_EQ(SaidOfVcf(absl::StrReplaceAll(merged, {{"./.", "0/0"}})).find("warning"),
            std::string::npos);
  EXPECT_HAS(SaidOfVcf(Vcf(SpacedRecords(60, [](int) { return "1 . 1"; }))), "bcftools merge -0");
  EXPECT_HAS(SaidOfVcf(Vcf({"1 5 A C . GT 0/1"}, "a")), "warning vcf_one_sample");
}

TEST(VcfCallers, SnpsWithNoPositionsAreSeparateLoci) {
  const auto groups = [](auto place_of) {
    std::vector<std::string> records(200);
    for (int at = 0; at < 200; ++at)
      records[at] = Join(place_of(at), at % 2 ? " A" : " G", " C . GT 0 1 1");
    std::set<uint64_t> found;
    for (const Locus& locus : ReadBytes(Vcf(records)).loci) found.insert(locus.group().value());
    return found.size();
  };
  EXPECT_EQ(groups([](int) { return "0 0"; }), 200);
  EXPECT_EQ(groups([](int) { return "NA ."; }), 200);
  EXPECT_GT(groups([](int) { return "chr1 1"; }), 180);
  EXPECT_GT(groups([](int at) { return "0 " + std::to_string(at + 1); }), 145);
  EXPECT_EQ(groups([](int at) { return Join("tag", std::to_string(at / 4), " 0"); }), 50);
  EXPECT_EQ(groups([](int at) { return "0 " + std::to_string(9 * at + 1); }), 1);
}

TEST(VcfCallers, PositionsThatCountTheSnpsAreDoubted) {
  std::vector<std::string> records(60);
  for (int at = 0; at < 60; ++at)
    records[at] = Join("1 ", std::to_string(at + 1), " A C . GT 0 1 1");
  EXPECT_HAS(SaidOfVcf(Vcf(records)), "warning vcf_positions_doubtful");
}

TEST(VcfCallers, TheLastSampleMayTurnHaploidOnTheLastLine) {
  EXPECT_EQ(ReadBytes(Vcf({"X 5 A C . GT 0/0 0/1 1/1", "X 9 A C . GT 0/0 0/1 1"})).Said(), "");
}

TEST(VcfCallers, AFileWithNothingDoesNotStopTheRest) {
  const Outcome read = ReadFolder({{"s1.vcf", Vcf({"1 5 A C . GT 0 1 1"})},
                                   {"s2.vcf", Vcf({})},
                                   {"s3.vcf", ""},
                                   {"s4.vcf", Vcf({"4 5 A AT . GT 0 1 1"})}});
  EXPECT_EQ(read.loci.size(), 1);
  EXPECT_TRUE(read.faults.empty()) << read.Said();
  EXPECT_HAS(read.Said(), "'s2.vcf', 's3.vcf' and 's4.vcf'");
}

TEST(VcfCallers, StraySpacesMakeNoDifference) {
  const std::string text = Vcf({"1 5 A C . GT 0 1 1"});
  EXPECT_EQ(ReadBytes(absl::StrReplaceAll(text, {{"\tb", "\t b "}, {"\n", "  \n"}})).letters(),
            ReadBytes(text).letters());
}

TEST(VcfCallers, TheSameCallsUnderAnyNamesStopTheRun) {
  const std::vector<std::string> all = SpacedRecords(60, [](int) { return "0 1 1"; });
  std::vector<std::string> even, odd;
  for (size_t at = 0; at < all.size(); ++at) (at % 2 ? odd : even).push_back(all[at]);
  const auto said = [](const std::string& one, const std::string& other) {
    const Outcome read = ReadFolder({{"raw.vcf", one}, {"final.vcf.gz", Gzip(other)}});
    return read.faults.empty() ? "" : read.faults[0];
  };
  EXPECT_HAS(said(Vcf(all), Vcf(odd)), "final.vcf.gz hold the same data");
  EXPECT_EQ(said(Vcf(even), Vcf(odd)), "");
  EXPECT_EQ(said(Vcf(all), Vcf(odd, "d e f")), "");

  const auto from_stacks = [](std::string text) {
    return text.insert(text.find('\n') + 1, "##source=\"Stacks v2.66\"\n");
  };
  const std::string haplotypes =
      absl::StrReplaceAll(Vcf({"1 0 AA CC . GT 0 1 1"}), {{".\tGT", "snp_columns=1,9\tGT"}});
  const std::string of_both =
      ReadFolder({{"p.haps.vcf", from_stacks(haplotypes)}, {"p.snps.vcf", from_stacks(Vcf(all))}})
          .faults.at(0);
  EXPECT_TRUE(of_both.ends_with("/p.snps.vcf")) << of_both;
}

}  // namespace
}  // namespace farris
