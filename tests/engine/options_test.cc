#include <gtest/gtest.h>

#include <clocale>
#include <cstdlib>
#include <locale>

#include "lib/engine/options/option_table.h"
#include "tests/engine/client.h"

namespace farris::testing {
namespace {

TEST(Options, BadValuesAreRefusedByName) {
  const Keys bad = {{"threads", "-1"},  {"threads", "2x"},     {"threads", ""},
                    {"threads", "1e9"}, {"min_taxa", "99999"}, {"reservoir_loci", "0"},
                    {"method", "best"}, {"skip_bad", "yes"},   {"c3", "0"},
                    {"c3", "nan"},      {"c3", "1,5"},         {"rate", "inf"},
                    {"sets", "1,2,3"},  {"sets", "1,2,3,4,"},  {"sets", "1,2,0,4"},
                    {"shard", "4/4"},   {"shard", "1"},        {"names", "before"},
                    {"map", ""},        {"no_such_key", "1"},  {"seed", "18446744073709551616"}};
  for (const auto& [key, value] : bad) {
    const Outcome outcome = Try(farris_options_set, MakeOptions(), key.c_str(), value.c_str());
    EXPECT_EQ(outcome.status, FARRIS_INVALID_ARGUMENT) << key << "=" << value;
    EXPECT_TRUE(outcome.Says(key)) << outcome.message;
  }
  EXPECT_EQ(Try(farris_options_append, MakeOptions(), "threads", "1").status,
            FARRIS_INVALID_ARGUMENT);
  EXPECT_EQ(Try(farris_options_set, MakeOptions(), "map", "no/such/file").status, FARRIS_IO_ERROR);
  EXPECT_EQ(Try(farris_options_set, MakeOptions(), "tree", "((a,b),c").status, FARRIS_BAD_INPUT);
}

TEST(Options, ACallOverridesTheEngineForThatCallOnly) {
  const Loci loci = Simulate(40);
  const std::string outgroup = loci[0].names[2];
  const auto plain = EngineOf(loci);
  const auto rooted = EngineOf(loci, {{"outgroup", outgroup}});
  EXPECT_EQ(Output(rooted, {{"outgroup", ""}}), Output(plain));
  EXPECT_EQ(Output(rooted), Output(plain, {{"outgroup", outgroup}}));
  EXPECT_NE(Output(rooted), Output(plain));
}

TEST(Options, ACallMayRepeatButNotChangeWhatShapesTheStatistics) {
  const auto engine = EngineOf(Simulate(10), {{"min_sites", "5"}});
  Owned<farris_estimate> estimate;
  Do(farris_engine_estimate, engine, MakeOptions({{"min_sites", "05"}}), estimate.Out());
  const Outcome changed =
      Try(farris_engine_estimate, engine, MakeOptions({{"min_sites", "6"}}), estimate.Out());
  EXPECT_EQ(changed.status, FARRIS_CONFLICT);
  EXPECT_TRUE(changed.Says("min_sites"));

  const auto mapped = MakeOptions();
  Do(farris_options_map, mapped, "one", "species");
  EXPECT_TRUE(Try(farris_engine_estimate, engine, mapped, estimate.Out()).Says("map"));
}

TEST(Options, FiltersApplyToRowsAndPassToALikeEngine) {
  const Loci loci = Simulate(1);
  Owned<farris_engine> engine;
  Do(farris_engine_new_like, MakeEngine({{"exclude", loci[0].names[0]}, {"min_sites", "100"}}),
     engine.Out());
  Add(engine, loci[0]);
  Add(engine, Simulate(1, 6, 99)[0]);
  EXPECT_EQ(LociIn(engine), 1);
  EXPECT_EQ(Integer(Describe(engine), "taxa"), 5);
}

TEST(Options, EveryKeyIsInTheManual) {
  const std::string manual = ReadFile("docs/c-api.md");
  const auto expect_listed = [&](const std::string& key) {
    EXPECT_NE(manual.find("`" + key + "`"), std::string::npos) << key;
  };
  for (const OptionKey& key : OptionKeys()) expect_listed(std::string(key.name));

  const auto engine = EngineOf(Simulate(60));
  const Texts taxa = TextsAt(Describe(engine), "taxon_names");
  Owned<farris_estimate> estimate;
  Do(farris_engine_estimate, engine, nullptr, estimate.Out());
  std::vector<Owned<farris_record>> records(6);
  records[0] = Describe(engine);
  records[1] = Describe(MakeReader(engine, {}));
  Do(farris_estimate_describe, estimate, records[2].Out());
  Do(farris_estimate_distances, estimate, records[3].Out());
  Do(farris_estimate_triplet, estimate, taxa[0].c_str(), taxa[1].c_str(), taxa[2].c_str(),
     records[4].Out());
  Do(farris_estimate_branch, estimate, taxa.size(), records[5].Out());
  for (const auto& record : records) {
    const char* const* keys = nullptr;
    uint64_t count = 0;
    Do(farris_record_keys, record, &keys, &count);
    for (uint64_t i = 0; i < count; ++i) expect_listed(keys[i]);
  }
}

TEST(Locale, ChangesNoOutput) {
  const auto run = [] {
    const auto engine = EngineOf(Simulate(1200, 4, 40));
    const std::string tree = Newick(engine);
    return Saved(engine) + Output(engine, {{"tree", tree}}) +
           Output(engine, {{"method", "paper"}, {"c3", "0.5"}}) +
           Try(farris_options_set, MakeOptions(), "sites", "0").message;
  };
  const std::string plain = run();

  const Folder folder;
  folder.Write("ascii", "<escape_char> /\nCHARMAP\n<U0000>..<U007F> /x00\nEND CHARMAP\n");
  folder.Write("source",
               "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3;3\n"
               "END LC_NUMERIC\n");
  const std::string command =
      "cd '" + folder / "" + "' && localedef -c --quiet -f ./ascii -i ./source ./comma";
  ASSERT_NE(std::system(command.c_str()), -1);
  setenv("LOCPATH", (folder / "").c_str(), 1);
  ASSERT_TRUE(std::setlocale(LC_NUMERIC, "comma"));
  ASSERT_EQ(std::to_string(0.5), "0,500000");
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
    std::string do_grouping() const override { return "\3"; }
  };
  std::locale::global(std::locale(std::locale::classic(), new Comma));
  const std::string under_comma = run();
  std::locale::global(std::locale::classic());
  EXPECT_TRUE(under_comma == plain);
}

}  // namespace
}  // namespace farris::testing
