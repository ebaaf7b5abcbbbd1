#include <gtest/gtest.h>

#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "lib/simulate/simulator.h"

namespace farris {
namespace {

SimulatorOptions WithTree(const std::string& tree) {
  SimulatorOptions options;
  options.species_tree = tree;
  return options;
}

void ExpectRefused(const SimulatorOptions& options, const std::string& words) {
  const absl::Status status = Simulator::Make(options).status();
  EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument) << words;
  EXPECT_NE(status.message().find(words), std::string::npos) << status.message();
}

TEST(Simulator, ALocusDependsOnTheOptionsAndItsIndexAlone) {
  SimulatorOptions options;
  const Simulator first = Simulator::Make(options).value(),
                  again = Simulator::Make(options).value();
  const uint64_t seventh = first.MakeLocus(7).hash();
  EXPECT_NE(again.MakeLocus(8).hash(), seventh);
  EXPECT_EQ(again.MakeLocus(7).hash(), seventh);
  options.species_tree = first.species().NewickWithRates();
  EXPECT_EQ(Simulator::Make(options)->MakeLocus(7).hash(), seventh);
  options.seed = 2;
  EXPECT_NE(Simulator::Make(options)->MakeLocus(7).hash(), seventh);
}

TEST(Simulator, ARandomTreeHasTheSizeHeightAndRatesAskedFor) {
  SimulatorOptions options;
  options.taxa = 1000;
  options.height = 3;
  options.rate = 0.02;
  options.rate_spread = 0.5;
  options.sites = 65;
  const Simulator simulator = Simulator::Make(options).value();
  const SpeciesTree& species = simulator.species();
  ASSERT_EQ(species.shape.size(), 1999);
  for (int node : species.leaves) {
    double height = 0;
    for (; node != 1998; node = species.shape.parent[node]) height += species.shape.length[node];
    EXPECT_NEAR(height, 3, 0.002);
  }
  double sum = 0, squares = 0;
  for (const double rate : species.rate) {
    sum += rate;
    squares += std::pow(std::log(rate / 0.02) + 0.125, 2);
  }
  EXPECT_NEAR(sum / 1999, 0.02, 0.001);
  EXPECT_NEAR(std::sqrt(squares / 1999), 0.5, 0.035);
  const Locus locus = simulator.MakeLocus(0);
  ASSERT_EQ(locus.rows().size(), 1000u);
  EXPECT_EQ(locus.rows().front().name, "t0001");
  EXPECT_EQ(locus.KnownSites(999), 65);
}

TEST(Simulator, ReadsRatesFromCommentsAndFillsInTheRest) {
  const Simulator simulator =
      Simulator::Make(WithTree("(('a a'[&rate=0.5]:1,b:2[&subrate=9,rate = 2e-1]):4,c:8);"))
          .value();
  EXPECT_EQ(simulator.species().NewickInSubstitutions(), "(('a a':0.5,b:0.4):0.04,c:0.08);");
  EXPECT_EQ(simulator.species().rate.back(), 0.01);
}

TEST(Simulator, SaysWhatIsWrongWithATree) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"((a:1,b:1):1,c:1", "species tree: "},
      {"((a:1,a:1):1,c:1);", "species tree: "},
      {"(a:1,b:1);", "and has 2"},
      {"((a:1,b):1,c:1);", "the branch to 'b' has no length"},
      {"((a:1,b:1),c:1);", "the ancestor of 'a' and 'b' has no length"},
      {"((a:1,b:1):1,c:-1);", "not -1"},
      {"((a:1,b:1):1,c:1e300);", "the length of the branch to 'c'"},
      {"((a:1[&rate=fast],b:1):1,c:1);", "the rate of the branch to 'a'"},
      {"((a:1[&rate=],b:1):1,c:1);", "the rate of the branch to 'a'"},
      {"((a:1[&rate=nan],b:1):1,c:1);", "the rate of the branch to 'a'"},
      {"((a:1,b:1):1,c:1)[&rate=0];", "the rate of the root"},
      {"((a:1,'b\n>d':1):1,c:1);", "control character"},
  };
  for (const auto& [tree, words] : cases) ExpectRefused(WithTree(tree), words);
}

TEST(Simulator, RefusesNumbersOutOfRange) {
  const auto with = [](auto SimulatorOptions::*field, auto value) {
    SimulatorOptions options;
    options.*field = value;
    return options;
  };
  ExpectRefused(with(&SimulatorOptions::taxa, 2), "taxa");
  ExpectRefused(with(&SimulatorOptions::taxa, kMaxTaxa + 1), "taxa");
  ExpectRefused(with(&SimulatorOptions::height, 0), "height");
  ExpectRefused(with(&SimulatorOptions::rate, std::nan("")), "rate");
  ExpectRefused(with(&SimulatorOptions::rate_spread, -1), "spread");
  ExpectRefused(with(&SimulatorOptions::sites, 0), "sites");
  SimulatorOptions both = WithTree("((a:1,b:1):1,c:1);");
  both.taxa = 5;
  ExpectRefused(both, "random tree");
}

}  // namespace
}  // namespace farris
