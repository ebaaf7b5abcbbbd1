#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "bench/theory/samples.h"
#include "lib/base/hash.h"
#include "lib/estimate/paper/search.h"

namespace farris {
namespace {

using Clade = std::set<std::string>;

// With their support; the taxa and the root are left out.
std::map<Clade, double> CladesOf(const RootedTree& tree) {
  std::vector<Clade> below(tree.size());
  std::map<Clade, double> clades;
  for (int node = 0; node < tree.size() - 1; ++node) {
    if (below[node].empty()) below[node] = {tree.name[node]};
    if (below[node].size() > 1) clades[below[node]] = tree.support[node];
    below[tree.parent[node]].insert(below[node].begin(), below[node].end());
  }
  return clades;
}

int CladesMissed(const RootedTree& truth, const RootedTree& found) {
  const std::map<Clade, double> have = CladesOf(found);
  int missed = 0;
  for (const auto& [clade, support] : CladesOf(truth)) missed += !have.contains(clade);
  return missed;
}

Simulator RandomSpecies(int taxa, uint64_t seed) {
  SimulatorOptions options;
  options.taxa = taxa;
  options.seed = seed;
  return Simulator::Make(options).value();
}

int Meeting(const std::vector<int>& parent, int a, int b) {
  std::vector<bool> above_a(parent.size());
  for (; a >= 0; a = parent[a]) above_a[a] = true;
  while (!above_a[b]) b = parent[b];
  return b;
}

bool Shows(const std::vector<int>& parent, int x, int y, int z) {
  return Meeting(parent, x, z) == Meeting(parent, y, z) &&
         Meeting(parent, x, y) != Meeting(parent, x, z);
}

// Answers from a tree, or at random for a share of the triples.
TripleJudge JudgeBy(const SpeciesTree& species, double noise = 0) {
  return [&species, noise, random = Random(1)](std::array<int, 3> taxa) mutable {
    const std::vector<int>& leaf = species.leaves;
    for (int turn = 0; turn < 3; ++turn) {
      if (Shows(species.shape.parent, leaf[taxa[0]], leaf[taxa[1]], leaf[taxa[2]])) {
        if (random.Uniform() < noise) std::swap(taxa[2], taxa[random.Below(3)]);
        return TripleVerdict{taxa, true, 1};
      }
      std::rotate(taxa.begin(), taxa.begin() + 1, taxa.end());
    }
    return TripleVerdict{taxa};
  };
}

PaperTree FitTo(const Simulator& simulator, double noise = 0) {
  return SearchTriples(TaxaOf(simulator), JudgeBy(simulator.species(), noise), 1, {}).value();
}

TEST(PaperTree, RecoversATreeFromItsTriplesEvenIfSomeAreWrong) {
  for (int taxa = 3; taxa <= 24; taxa += 3) {
    const Simulator simulator = RandomSpecies(taxa, taxa);
    const PaperTree exact = FitTo(simulator);
    EXPECT_EQ(CladesMissed(simulator.species().shape, exact.tree), 0);
    EXPECT_EQ(exact.triples, taxa * (taxa - 1) * (taxa - 2) / 6);
    EXPECT_EQ(exact.root_support, 1);
    EXPECT_LE(CladesMissed(simulator.species().shape, FitTo(simulator, 0.1).tree), 2);
  }
}

TEST(PaperTree, TestsFewOfTheTriplesOfManyTaxa) {
  const Simulator simulator = RandomSpecies(150, 1);
  const PaperTree fit = FitTo(simulator);
  EXPECT_EQ(CladesMissed(simulator.species().shape, fit.tree), 0);
  EXPECT_LT(fit.triples, 20'000);
}

TEST(PaperTree, ARegraftGainsTriplesAndStopsWhereNoInterchangeWould) {
  constexpr int kTaxa = 9;
  Random random(1);
  for (int trial = 0; trial < 10; ++trial) {
    std::vector<TripleVerdict> verdicts;
    while (verdicts.size() < 60) {
      const auto draw = [&] { return static_cast<int>(random.Below(kTaxa)); };
      const std::array<int, 3> taxa = {draw(), draw(), draw()};
      if (std::set(taxa.begin(), taxa.end()).size() == 3) verdicts.push_back({taxa, true, 1});
    }
    const auto score = [&](const std::vector<int>& parent) {
      return std::count_if(verdicts.begin(), verdicts.end(), [&](const TripleVerdict& verdict) {
        return Shows(parent, verdict.taxa[0], verdict.taxa[1], verdict.taxa[2]);
      });
    };
    TripleClimber tree(kTaxa);
    for (int step = 0, still = 0; still < tree.nodes(); ++step) {
      const auto before = score(tree.parents());
      const bool moved = tree.Regraft(step % tree.nodes(), verdicts);
      ASSERT_TRUE(moved ? score(tree.parents()) > before : score(tree.parents()) == before);
      still = moved ? 0 : still + 1;
    }
    for (int node = 0; node < tree.nodes(); ++node) {
      std::vector<int> parent = tree.parents();
      if (node == tree.root() || parent[node] == tree.root()) continue;
      std::swap(parent[node], parent[tree.Sibling(parent[node])]);
      EXPECT_LE(score(parent), score(tree.parents()));
    }
  }
}

TEST(PaperTree, LeavesOpenWhatNoTripleDecides) {
  for (const char* tree : {"(a:1,b:1,c:1,d:1,e:1);", "((a:1,d:1,f:1):1,(b:1,e:1):1,c:1);",
                           "((a:1,c:1,e:1,g:1):1,(b:1,d:1,f:1):1);"}) {
    const Simulator simulator = SimulateOn(tree, 1, 1);
    const RootedTree& truth = simulator.species().shape;
    const PaperTree fit = FitTo(simulator);
    EXPECT_EQ(CladesMissed(truth, fit.tree) + CladesMissed(fit.tree, truth), 0) << tree;
    EXPECT_GT(fit.unresolved, 0);
    EXPECT_EQ(fit.root_support, truth.Children().back().size() == 2 ? 1 : 0);
  }
}

TEST(PaperTree, UnresolvedAndDoubtfulTriplesLowerSupport) {
  const Simulator simulator = SimulateOn("(((a:1,b:1):1,(c:1,d:1):1):1,e:1);", 1, 1);
  const TripleJudge truth = JudgeBy(simulator.species());
  const auto judge = [&](const std::array<int, 3>& taxa) {
    TripleVerdict verdict = truth(taxa);
    verdict.resolved = taxa != std::array{0, 1, 2};
    verdict.confidence = taxa[2] == 4 ? 0.6 : 1;
    return verdict;
  };
  const PaperTree fit = SearchTriples(TaxaOf(simulator), judge, 1, {}).value();
  EXPECT_EQ(CladesOf(fit.tree).at({"a", "b"}), 0.5);
  EXPECT_EQ(CladesOf(fit.tree).at({"c", "d"}), 1);
  EXPECT_DOUBLE_EQ(fit.root_support, 0.6);
}

TEST(PaperTree, FindsARootedTreeWithNoClockFromSequences) {
  const Simulator simulator = SimulateOn(
      "(((a:1,e:1[&rate=0.05]):0.5,c:1):0.5,(b:1[&rate=0.03],d:1):0.5)[&rate=0.02];", 2000, 1);
  const PaperTree fit =
      FitPaperTree(TaxaOf(simulator), FirstLoci(simulator, 10000), {}, {}).value();
  EXPECT_EQ(CladesMissed(simulator.species().shape, fit.tree), 0);
}

TEST(PaperTree, IsNotSureOfNoise) {
  for (uint64_t seed = 1; seed <= 5; ++seed) {
    const Simulator star = SimulateOn("(a:1,b:2,c:3,d:1,e:2,f:3,g:1)[&rate=0.02];", 500, seed);
    const PaperTree fit = FitPaperTree(TaxaOf(star), FirstLoci(star, 1000), {}, {}).value();
    for (const auto& [clade, support] : CladesOf(fit.tree)) EXPECT_FALSE(support >= 0.95);
    EXPECT_LT(fit.root_support, 0.95);
  }
}

TEST(PaperTree, ReportsProgressAndCanBeCancelled) {
  for (const int taxa : {10, 60}) {
    const Simulator simulator = RandomSpecies(taxa, 1);
    uint64_t last = 0;
    const auto stop_at_fifty = [&](uint64_t done, uint64_t total) {
      EXPECT_LE(done, total);
      return (last = done) < 50;
    };
    const auto fit = FitPaperTree(TaxaOf(simulator), FirstLoci(simulator, 20), {}, stop_at_fifty);
    EXPECT_EQ(fit.status().code(), absl::StatusCode::kCancelled);
    EXPECT_EQ(last, 50u);
  }
}

}  // namespace
}  // namespace farris
