#include "lib/estimate/paper/clade_support.h"

#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

namespace farris {
namespace {

constexpr double kNoPaperValue = std::numeric_limits<double>::quiet_NaN();

// The taxa first, then the internal nodes that are kept, each after its children.
RootedTree KeepNodes(const std::vector<std::string>& taxa, const TripleClimber& binary,
                     const std::vector<bool>& kept) {
  const std::vector<int> order = binary.Preorder(binary.root());
  std::vector<int> number(binary.nodes());
  std::iota(number.begin(), number.end(), 0);
  auto size = static_cast<int>(taxa.size());
  for (auto at = order.rbegin(); at != order.rend(); ++at) {
    if (*at >= static_cast<int>(taxa.size()) && kept[*at]) number[*at] = size++;
  }
  RootedTree tree = {std::vector<int32_t>(size, -1),
                     taxa,
                     std::vector<double>(size, kNoPaperValue),
                     std::vector<double>(size, kNoPaperValue),
                     {}};
  tree.name.resize(size);
  for (const int node : order) {
    if (node == binary.root()) continue;
    const int above = number[binary.parents()[node]];
    if (kept[node]) {
      tree.parent[number[node]] = above;
    } else {
      number[node] = above;
    }
  }
  return tree;
}

// How a tree shows three taxa.
struct ShownTriple {
  int outgroup;  // its place in the triple
  int lower;     // where the other two meet
  int upper;     // where all three do; the same as `lower` if the tree leaves them open
};

// `earlier(a, b)` must hold whenever a is below b.
template <typename Earlier>
ShownTriple ShowTriple(const std::vector<int>& parent, const std::array<int, 3>& taxa,
                       Earlier earlier) {
  std::array<int, 3> meeting = {};
  for (int out = 0; out < 3; ++out) {
    int a = taxa[(out + 1) % 3], b = taxa[(out + 2) % 3];
    while (a != b) {
      int& lower = earlier(a, b) ? a : b;
      lower = parent[lower];
    }
    meeting[out] = a;
  }
  const int out = meeting[0] == meeting[1] ? 2 : meeting[0] == meeting[2] ? 1 : 0;
  return {out, meeting[out], meeting[(out + 1) % 3]};
}

// Says which branches to keep. A triple is "across" a branch if that branch alone parts its two
// sisters from its outgroup. A branch stays if more such triples agree with it than with either
// other pairing. Where only a sample of triples was tested, a branch may have none across it. It
// then stays only if collapsing it would lose a resolved triple that spans several branches.
std::vector<bool> DecidedNodes(const TripleClimber& binary,
                               const std::vector<TripleVerdict>& verdicts) {
  const std::vector<int>& parent = binary.parents();
  const std::vector<int> order = binary.Preorder(binary.root());
  std::vector<int> place(binary.nodes());
  for (int i = 0; i < binary.nodes(); ++i) place[order[i]] = i;

  std::vector<int64_t> agree(binary.nodes(), 0);
  std::vector<std::array<int64_t, 2>> against(binary.nodes(), {0, 0});
  // An agreeing triple needs some branch kept between where its sisters meet and where all three
  // do. This is the lowest such upper node that the triples ask of each node, as its `place`.
  std::vector<int> apart_from(binary.nodes(), -1);
  for (const TripleVerdict& verdict : verdicts) {
    if (!verdict.resolved) continue;
    const auto [out, lower, upper] =
        ShowTriple(parent, verdict.taxa, [&](int a, int b) { return place[a] > place[b]; });
    if (out == 2) apart_from[lower] = std::max(apart_from[lower], place[upper]);
    if (parent[lower] != upper) continue;
    const bool on_right = place[verdict.taxa[2]] >= place[binary.children(lower)[1]];
    ++(out == 2 ? agree[lower] : against[lower][on_right]);
  }
  std::vector<bool> kept(binary.nodes(), true);
  for (auto at = order.rbegin(); *at != binary.root(); ++at) {
    if (binary.children(*at)[0] == TripleClimber::kNone) continue;
    const int above = parent[*at];
    const int64_t rival = std::max(against[*at][0], against[*at][1]);
    kept[*at] = apart_from[*at] == place[above] && (rival == 0 || agree[*at] > rival);
    if (!kept[*at] && apart_from[*at] != place[above]) {
      apart_from[above] = std::max(apart_from[above], apart_from[*at]);
    }
  }
  return kept;
}

// A branch's support is the summed confidence of the triples across it that agree, over them all.
void SetTripleSupport(int taxa, const std::vector<TripleVerdict>& verdicts, RootedTree& tree) {
  std::vector<double> agreeing(tree.size(), 0), across(tree.size(), 0);
  for (const TripleVerdict& verdict : verdicts) {
    const auto [out, lower, upper] =
        ShowTriple(tree.parent, verdict.taxa, [](int a, int b) { return a < b; });
    if (tree.parent[lower] != upper) continue;
    across[lower] += 1;
    if (verdict.resolved && out == 2) agreeing[lower] += verdict.confidence;
  }
  for (int node = taxa; node < tree.size() - 1; ++node) {
    tree.support[node] = agreeing[node] / std::max(across[node], 1.0);
  }
}

}  // namespace

PaperTree FinishPaperTree(const std::vector<std::string>& taxa, const TripleClimber& binary,
                          const std::vector<TripleVerdict>& verdicts) {
  PaperTree result;
  RootedTree& tree = result.tree = KeepNodes(taxa, binary, DecidedNodes(binary, verdicts));
  const auto leaves = static_cast<int>(taxa.size());
  SetTripleSupport(leaves, verdicts, tree);

  // The root is right only if both its sides are clades. They are the two ends of one branch.
  if (const std::vector<int> sides = tree.Children().back(); sides.size() == 2) {
    const bool by_a_leaf = std::min(sides[0], sides[1]) < leaves;
    result.root_support = by_a_leaf ? tree.support[std::max(sides[0], sides[1])]
                                    : std::min(tree.support[sides[0]], tree.support[sides[1]]);
    for (const int side : sides)
      tree.support[side] = by_a_leaf ? kNoPaperValue : result.root_support;
  }
  result.triples = static_cast<int64_t>(verdicts.size());
  result.unresolved = std::count_if(verdicts.begin(), verdicts.end(),
                                    [](const TripleVerdict& verdict) { return !verdict.resolved; });
  return result;
}

}  // namespace farris
