#include "lib/gene_tree/paths.h"

#include <cmath>

#include "lib/base/pairs.h"
#include "lib/gene_tree/builder.h"

namespace farris {

std::vector<TipPath> PathsBetweenTips(const GeneTree& tree, size_t rows) {
  std::vector<TipPath> paths(PairCount(rows));
  // In postorder the tips below a node are a run, so a child's run joins the one just before it.
  std::vector<int> tips, run_start(tree.nodes.size(), GeneTree::kNone);
  std::vector<TipPath> upwards;  // from each tip to the top of its run
  for (size_t at = 0; at + 1 < tree.nodes.size(); ++at) {
    const GeneTree::Node& node = tree.nodes[at];
    if (node.row != GeneTree::kNone) {
      run_start[at] = tips.size();
      tips.push_back(node.row);
      upwards.emplace_back();
    }
    int& earlier = run_start[node.parent];
    if (earlier == GeneTree::kNone) earlier = run_start[at];
    for (size_t a = run_start[at]; a < tips.size(); ++a) {
      upwards[a].support += std::isnan(node.support) ? kFullEdge : kFullEdge * node.support;
      upwards[a].length += node.length < 0 ? 0 : node.length;
      for (int b = earlier; b < run_start[at]; ++b) {
        paths[PairIndex(tips[a], tips[b])] = {upwards[a].support + upwards[b].support,
                                              upwards[a].length + upwards[b].length};
      }
    }
  }
  return paths;
}

}  // namespace farris
