#include "lib/estimate/root/triplet_votes.h"

#include <algorithm>
#include <numeric>

#include "lib/base/hash.h"
#include "lib/estimate/root/triplet_rules.h"

namespace farris {
namespace {

constexpr int kResamples = 40;
constexpr size_t kTriplesPerNode = 48;  // more add time, and little else: they share their loci

// Half of the blocks vary about the whole as a bootstrap sample does, at half the cost.
using HalfSample = std::array<int, TripletSums::kBlocks / 2>;

std::vector<HalfSample> DrawHalves() {
  std::vector<HalfSample> halves(kResamples);
  std::array<int, TripletSums::kBlocks> blocks{};
  std::iota(blocks.begin(), blocks.end(), 0);
  Random random(0);
  for (size_t r = 0; r < halves.size(); r += 2) {
    for (size_t i = 1; i < blocks.size(); ++i) std::swap(blocks[i], blocks[random.Below(i + 1)]);
    std::copy_n(blocks.begin(), halves[r].size(), halves[r].begin());
    std::copy_n(blocks.rbegin(), halves[r].size(), halves[r + 1].begin());
  }
  return halves;
}

// The panel's triples, by the node at which their three paths meet.
std::vector<std::vector<uint32_t>> TriplesByCentre(const Tree& tree, const Traversal& traversal,
                                                   const TripletSums& sums) {
  std::vector<int> depth(tree.nodes());
  for (const int node : traversal.order) depth[node] = depth[traversal.parent[node]] + 1;
  const auto meet = [&](int a, int b) {
    while (a != b) {
      int& deeper = depth[a] > depth[b] ? a : b;
      deeper = traversal.parent[deeper];
    }
    return a;
  };
  std::vector<std::vector<uint32_t>> triples(tree.nodes());
  for (size_t t = 0; t < sums.panel().size(); ++t) {
    const auto [x, y, z] = sums.panel()[t];
    triples[meet(x, y) ^ meet(x, z) ^ meet(y, z)].push_back(t);  // two of the three are the same
  }
  return triples;
}

int LinkTowards(const Tree& tree, const Traversal& traversal, int centre, int leaf) {
  while (leaf != 0 && traversal.parent[leaf] != centre) leaf = traversal.parent[leaf];
  return tree.LinkTo(centre, leaf ? leaf : traversal.parent[centre]);
}

void Cast(const std::array<double, 3>& scores, double sign, const std::array<int, 3>& link,
          double weight, std::array<double, 3>& votes) {
  for (int i = 0; i < 3; ++i) {
    const bool wins = (sign * scores[i] > sign * scores[(i + 1) % 3]) &
                      (sign * scores[i] > sign * scores[(i + 2) % 3]);
    votes[link[i]] += wins * weight;
  }
}

}  // namespace

std::vector<double> ScoreEdges(const Tree& tree, const Traversal& traversal,
                               const Bearings& bearings) {
  std::vector<double> score(tree.nodes());
  for (const int edge : traversal.order) {
    const int node = traversal.parent[edge];
    if (node == 0) continue;
    score[edge] = score[node] + bearings[node][tree.LinkTo(node, edge)] -
                  bearings[node][tree.LinkTo(node, traversal.parent[node])];
  }
  return score;
}

std::array<std::vector<double>, 2> VoteOnRoot(const Tree& tree, const Traversal& traversal,
                                              const TripletSums& sums) {
  const std::vector<HalfSample> halves = DrawHalves();
  std::vector<std::vector<uint32_t>> by_centre = TriplesByCentre(tree, traversal, sums);
  std::vector<Bearings> votes(2 * halves.size(), Bearings(tree.nodes()));
  Random random(0);
  for (int centre = tree.leaves(); centre < tree.nodes(); ++centre) {
    std::vector<uint32_t>& triples = by_centre[centre];
    const size_t used = std::min(triples.size(), kTriplesPerNode);
    for (size_t i = 0; i < used; ++i) {
      std::swap(triples[i], triples[i + random.Below(triples.size() - i)]);
      std::array<int, 3> link{};
      for (int m = 0; m < 3; ++m)
        link[m] = LinkTowards(tree, traversal, centre, sums.panel()[triples[i]][m]);
      std::array<TripletMoments, TripletSums::kBlocks> blocks;
      for (size_t block = 0; block < blocks.size(); ++block)
        blocks[block] = sums.moments(block, triples[i]);
      for (size_t r = 0; r < halves.size(); ++r) {
        TripletMoments moments;
        for (const int block : halves[r]) moments += blocks[block];
        if (moments.loci < 2) continue;
        const RuleScores scores = ScoreRules(moments);
        const double weight = static_cast<double>(triples.size()) / used;
        Cast(scores.spread, -1, link, weight, votes[2 * r][centre]);
        Cast(scores.coupling, 1, link, weight, votes[2 * r + 1][centre]);
      }
    }
  }
  std::array<std::vector<double>, 2> shares = {std::vector<double>(tree.nodes()),
                                               std::vector<double>(tree.nodes())};
  for (size_t i = 0; i < votes.size(); ++i) {
    const std::vector<double> score = ScoreEdges(tree, traversal, votes[i]);
    const double best = *std::max_element(score.begin() + 1, score.end()) - 1e-6;
    const auto ties =
        std::count_if(score.begin() + 1, score.end(), [&](double s) { return s >= best; });
    for (const int edge : traversal.order)
      shares[i % 2][edge] += score[edge] >= best ? 1.0 / ties / halves.size() : 0;
  }
  return shares;
}

}  // namespace farris
