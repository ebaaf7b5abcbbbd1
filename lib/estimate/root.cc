#include "lib/estimate/root.h"

#include <algorithm>
#include <cmath>

#include "lib/base/hash.h"
#include "lib/estimate/root_rules.h"

namespace farris {
namespace {

constexpr int kResamples = 50;

// For each node, a vote for each of its links as the way to the root.
using Votes = std::vector<std::array<double, 3>>;

int LinkTo(const Tree& tree, int node, int neighbour) {
  return std::find(tree.links(node).begin(), tree.links(node).end(), neighbour) -
         tree.links(node).begin();
}

}  // namespace

absl::StatusOr<std::vector<double>> RootSupport(const Tree& tree, const Walk& walk,
                                                const State& state, const Sample&,
                                                const Progress& progress) {
  const TripletSums& sums = state.get<TripletSums>();
  std::vector<int> depth(tree.nodes());
  for (const int node : walk.order) depth[node] = depth[walk.parent[node]] + 1;
  const auto meet = [&](int a, int b) {
    while (a != b) depth[a] > depth[b] ? a = walk.parent[a] : b = walk.parent[b];
    return a;
  };
  std::vector<std::array<int, TripletSums::kBlocks>> draws(kResamples);
  Random random(0);
  for (auto& draw : draws) {
    for (int& block : draw) block = random.Below(TripletSums::kBlocks);
  }
  std::vector<Votes> votes(2 * kResamples, Votes(tree.nodes()));
  FARRIS_TRY(Report(progress, 0, 1));
  for (size_t t = 0; t < sums.panel().size(); ++t) {
    const auto [x, y, z] = sums.panel()[t];
    const int centre = meet(x, y) ^ meet(x, z) ^ meet(y, z);
    std::array<int, 3> link{};
    for (int i = 0; i < 3; ++i) {
      int node = sums.panel()[t][i];
      while (node != 0 && walk.parent[node] != centre) node = walk.parent[node];
      link[i] = LinkTo(tree, centre, node ? node : walk.parent[centre]);
    }
    for (int r = 0; r < kResamples; ++r) {
      TripletMoments moments;
      for (const int block : draws[r]) moments += sums.moments(block, t);
      if (moments.loci == 0) continue;
      const auto [spread, coupling] = ScoreRules(moments);
      votes[2 * r][centre][link[std::min_element(spread.begin(), spread.end()) - spread.begin()]] +=
          1;
      votes[2 * r + 1][centre]
           [link[std::max_element(coupling.begin(), coupling.end()) - coupling.begin()]] += 1;
    }
  }
  std::vector<double> support(tree.nodes()), score(tree.nodes());
  for (const Votes& cast : votes) {
    int best = walk.order[0];
    for (const int edge : walk.order) {
      const int parent = walk.parent[edge];
      if (parent == 0) continue;
      score[edge] = score[parent] + cast[parent][LinkTo(tree, parent, edge)] -
                    cast[parent][LinkTo(tree, parent, walk.parent[parent])];
      if (score[edge] > score[best]) best = edge;
    }
    support[best] += 1.0 / votes.size();
  }
  return support;
}

}  // namespace farris
