#include "lib/orthology/family.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <climits>
#include <map>
#include <numeric>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lib/base/hash.h"
#include "lib/tree/newick.h"

namespace farris {
namespace {

struct Family {
  RootedTree tree;
  std::vector<GeneSource> sources;
};

// A tip's first letter is its species, and its whole name is its genome.
Family FamilyOf(std::string_view newick) {
  Family family{*ParseNewick(newick, {.allows_repeated_names = true}), {}};
  std::map<std::string, int> genomes;
  const std::vector<std::vector<int>> children = family.tree.Children();
  family.tree.row.assign(family.tree.size(), RootedTree::kNone);
  for (int node = 0; node < family.tree.size(); ++node) {
    if (!children[node].empty()) continue;
    const std::string& name = family.tree.name[node];
    family.tree.row[node] = family.sources.size();
    family.sources.push_back({name[0] - 'a', genomes.emplace(name, genomes.size()).first->second});
  }
  return family;
}

// Joins two subtrees at a time, or now and then three. Lengths tie often.
Family RandomFamily(Random& random, int tips, int species) {
  Family family;
  std::vector<int> tops;
  for (int tip = 0; tip < tips; ++tip) {
    const int own = random.Below(species);
    family.sources.push_back({own, own});
    family.tree.AddNode(RootedTree::kNone, tip, random.Below(3), 1);
    tops.push_back(tip);
  }
  while (tops.size() > 1) {
    for (int joined = random.Below(5) ? 2 : 3; joined > 0 && !tops.empty(); --joined) {
      std::swap(tops[random.Below(tops.size())], tops.back());
      family.tree.parent[tops.back()] = family.tree.size();
      tops.pop_back();
    }
    tops.push_back(family.tree.size());
    family.tree.AddNode(RootedTree::kNone, RootedTree::kNone, random.Below(3), 1);
  }
  return family;
}

// The slow twin, which walks the whole tree for each root.
class PlainFamily {
 public:
  PlainFamily(const RootedTree& tree, const std::vector<GeneSource>& sources)
      : tree_(tree), sources_(sources), neighbours_(tree.Children()) {
    for (int node = 0; node + 1 < tree.size(); ++node)
      neighbours_[node].push_back(tree.parent[node]);
  }

  struct Side {
    std::set<int> genomes;
    int cost = 0, own_cost = 0;
  };
  Side Beyond(int node, int from) const {
    if (tree_.IsTip(node)) return {{sources_[tree_.row[node]].genome}};
    std::vector<Side> sides;
    for (const int next : neighbours_[node]) {
      if (next != from) sides.push_back(Beyond(next, node));
    }
    return Join(sides);
  }
  int LeastCost() const {
    int least = INT_MAX;
    for (int node = 0; node + 1 < tree_.size(); ++node) {
      const int parent = tree_.parent[node];
      least = std::min(least, Join({Beyond(node, parent), Beyond(parent, node)}).cost);
    }
    return least;
  }

 private:
  static Side Join(const std::vector<Side>& sides) {
    Side all;
    bool shared = false;
    for (const Side& side : sides) {
      for (const int genome : side.genomes) shared |= !all.genomes.insert(genome).second;
      all.cost += side.cost;
    }
    const size_t whole =
        std::ranges::count_if(sides, [&](const Side& side) { return side.genomes == all.genomes; });
    all.own_cost = !shared ? 0 : whole == sides.size() ? 1 : whole > 0 ? 2 : 3;
    all.cost += all.own_cost;
    return all;
  }

  const RootedTree& tree_;
  const std::vector<GeneSource>& sources_;
  std::vector<std::vector<int>> neighbours_;
};

// The species of each piece's tips, as letters.
std::multiset<std::string> PiecesOf(const Family& family, int least_species = 1) {
  std::multiset<std::string> pieces;
  for (const RootedTree& piece :
       CutIntoOrthologs(RootFamily(family.tree, family.sources), family.sources, least_species)) {
    std::string letters;
    for (const int row : piece.row) {
      if (row != RootedTree::kNone) letters += static_cast<char>('a' + family.sources[row].species);
    }
    std::ranges::sort(letters);
    pieces.insert(letters);
  }
  return pieces;
}

int DuplicationsOf(const Family& family) {
  return FindDuplications(RootFamily(family.tree, family.sources), family.sources).size();
}

using Pieces = std::multiset<std::string>;

TEST(Family, IsRootedBetweenTwoWholeCopies) {
  const Family family = FamilyOf("(a,b,((c,d),((a,b),(c,d))));");
  EXPECT_EQ(PiecesOf(family), (Pieces{"abcd", "abcd"}));
  EXPECT_EQ(DuplicationsOf(family), 1);
}

TEST(Family, KeepsTheLargerCopyWithTheOtherSpecies) {
  const Family family = FamilyOf("((((a,b),c),(a,b)),(d,(e,f)));");
  EXPECT_EQ(PiecesOf(family), (Pieces{"ab", "abcdef"}));
  EXPECT_EQ(PiecesOf(family, 4), Pieces{"abcdef"});
}

TEST(Family, KeepsTheCopiesOfOneSpeciesTogether) {
  const Family family = FamilyOf("(((a,a),a),b,(c,d));");
  EXPECT_EQ(PiecesOf(family), Pieces{"aaabcd"});
  EXPECT_EQ(DuplicationsOf(family), 2);
}

TEST(Family, DoesNotTakeIndividualsForCopies) {
  const Family family = FamilyOf("(((a1,(a2,b1)),(b2,(c,d))),((a1,a2),(b1,(c,d))));");
  EXPECT_EQ(PiecesOf(family), (Pieces{"aabbcd", "aabcd"}));
  EXPECT_EQ(DuplicationsOf(family), 1);
}

TEST(Family, SaysHowManySpeciesKeptBothCopies) {
  const auto [tree, sources] = FamilyOf("(((((a,b),c),(a,b)),((a,b),c)),(d,(e,f)));");
  const std::vector<Duplication> found = FindDuplications(tree, sources);
  ASSERT_EQ(found.size(), 2U);
  EXPECT_EQ(std::pair(found[0].with_both, found[0].species), std::pair(3, 3));
  EXPECT_EQ(std::pair(found[1].with_both, found[1].species), std::pair(2, 3));
  EXPECT_EQ(found[1].oldest, found[0].node);
}

TEST(Family, MayBeTiny) {
  EXPECT_EQ(PiecesOf({}), Pieces{});
  EXPECT_EQ(PiecesOf(FamilyOf("(a,b);")), Pieces{"ab"});
  EXPECT_EQ(PiecesOf(FamilyOf("(a,a,a);")), Pieces{"aaa"});
}

TEST(Family, HasTheRootAndDuplicationsOfThePlainTwin) {
  Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    const bool wide = trial % 50 == 0;  // past one word of genomes
    const auto [tree, sources] = wide ? RandomFamily(random, 130, 200)
                                      : RandomFamily(random, 3 + random.Below(20), 2 + trial % 12);
    const RootedTree rooted = RootFamily(tree, sources);
    const PlainFamily plain(rooted, sources);
    ASSERT_EQ(plain.Beyond(rooted.size() - 1, RootedTree::kNone).cost,
              PlainFamily(tree, sources).LeastCost());
    std::vector<bool> duplications(rooted.size());
    for (const Duplication& found : FindDuplications(rooted, sources)) {
      duplications[found.node] = true;
      ASSERT_EQ(found.species,
                std::ssize(plain.Beyond(found.node, rooted.parent[found.node]).genomes));
    }
    for (int node = 0; node < rooted.size(); ++node)
      ASSERT_EQ(duplications[node], plain.Beyond(node, rooted.parent[node]).own_cost > 0);
    ASSERT_EQ(std::accumulate(rooted.length.begin(), rooted.length.end(), 0.0),
              std::accumulate(tree.length.begin(), tree.length.end() - 1, 0.0));
  }
}

TEST(Family, PiecesShareOutTheTipsAndHoldNoParalogsOfTwoSpecies) {
  Random random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const auto [tree, sources] = RandomFamily(random, 3 + random.Below(30), 2 + trial % 12);
    const RootedTree rooted = RootFamily(tree, sources);
    std::vector<int> piece_of(sources.size(), -1);
    for (int number = 0; const RootedTree& piece : CutIntoOrthologs(rooted, sources, 1)) {
      for (const int row : piece.row) {
        if (row == RootedTree::kNone) continue;
        ASSERT_EQ(std::exchange(piece_of[row], number), -1);
      }
      ++number;
    }
    ASSERT_EQ(std::ranges::count(piece_of, -1), 0);
    const PlainFamily plain(rooted, sources);
    std::vector<std::set<int>> pieces_below(rooted.size());
    const std::vector<std::vector<int>> children = rooted.Children();
    for (int node = 0; node < rooted.size(); ++node) {
      if (rooted.IsTip(node)) pieces_below[node] = {piece_of[rooted.row[node]]};
      bool joins_a_piece = false;
      for (const int child : children[node]) {
        for (const int piece : pieces_below[child])
          joins_a_piece |= !pieces_below[node].insert(piece).second;
      }
      const PlainFamily::Side side = plain.Beyond(node, rooted.parent[node]);
      if (children[node].size() != 2) continue;
      ASSERT_EQ(joins_a_piece, side.own_cost == 0 || side.genomes.size() == 1);
    }
  }
}

TEST(Family, DoesNotDependOnHowItsTipsAreNumbered) {
  Random random(3);
  for (int trial = 0; trial < 300; ++trial) {
    const Family family = RandomFamily(random, 4 + random.Below(25), 2 + trial % 8);
    Family shuffled = family;
    for (size_t tip = 1; tip < family.sources.size(); ++tip)
      std::swap(shuffled.tree.row[tip], shuffled.tree.row[random.Below(tip + 1)]);
    for (size_t tip = 0; tip < family.sources.size(); ++tip)
      shuffled.sources[shuffled.tree.row[tip]] = family.sources[tip];
    ASSERT_EQ(PiecesOf(shuffled), PiecesOf(family));
    ASSERT_EQ(DuplicationsOf(shuffled), DuplicationsOf(family));
  }
}

TEST(Family, MayHaveThousandsOfTips) {
  Random random(4);
  const auto [tree, sources] = RandomFamily(random, 20000, 500);
  size_t tips = 0;
  for (const RootedTree& piece : CutIntoOrthologs(RootFamily(tree, sources), sources, 1))
    tips += piece.size() - std::ranges::count(piece.row, RootedTree::kNone);
  EXPECT_EQ(tips, sources.size());
}

}  // namespace
}  // namespace farris
