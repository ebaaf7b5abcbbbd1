#include "lib/estimate/root/legs.h"

namespace farris {

std::vector<std::array<Leg, 3>> MeasureLegs(const Tree& tree, const Traversal& traversal,
                                            const std::vector<double>& lengths,
                                            const std::vector<double>& heights) {
  std::vector<std::array<Leg, 3>> legs(tree.nodes());
  // The legs that go on from `next` must be known.
  const auto measure = [&](int node, int next, double length) {
    Leg& leg = legs[node][tree.LinkTo(node, next)];
    leg = {length, tree.IsLeaf(next) ? heights[next] : 0, length * length};
    if (tree.IsLeaf(next)) return;
    for (const int beyond : tree.Others(next, node)) {
      const Leg& part = legs[next][tree.LinkTo(next, beyond)];
      leg.length += part.length / 2;
      leg.height += part.height / 2;
      leg.squares += part.squares / 4;
    }
  };
  for (auto node = traversal.order.rbegin(); node != traversal.order.rend(); ++node) {
    measure(traversal.parent[*node], *node, lengths[*node]);
  }
  for (const int node : traversal.order) measure(node, traversal.parent[node], lengths[node]);
  return legs;
}

}  // namespace farris
