#include "lib/tree/bionj.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/tree/bionj.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// The first pair a < b with the least (clusters - 2) d_ab - total_a - total_b. No sum runs across
// lanes, so every target picks the same pair.
std::pair<int, int> ClosestPair(const float* distance, size_t stride, const float* total,
                                int clusters) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<float, 16> d;
  const int lanes = hn::Lanes(d);
  const float scale = clusters - 2;
  const auto never = hn::Set(d, std::numeric_limits<float>::max());
  auto best = never;
  int b = 1;
  for (int row = 1; row < clusters; ++row) {
    const auto criterion = [&](int column) HWY_ATTR {
      const auto scaled =
          hn::Mul(hn::Set(d, scale), hn::LoadU(d, distance + row * stride + column));
      return hn::Sub(scaled, hn::LoadU(d, total + column));
    };
    int column = (row - 1) / lanes * lanes;
    auto least = hn::IfThenElse(hn::FirstN(d, row - column), criterion(column), never);
    while (column > 0) least = hn::Min(least, criterion(column -= lanes));
    least = hn::Sub(least, hn::Set(d, total[row]));
    if (!hn::AllFalse(d, hn::Lt(least, best))) {
      best = hn::MinOfLanes(d, least);
      b = row;
    }
  }
  int a = 0;
  const float lowest = hn::GetLane(best);
  while (a + 1 < b && scale * distance[b * stride + a] - total[a] - total[b] != lowest) ++a;
  return {a, b};
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(ClosestPair);

void BioNj::Join(int leaves, std::span<const float> distances, Tree& tree) {
  // Room for whole vectors, in an odd number of cache lines so that columns spread over the cache.
  stride_ = ((leaves + 15) / 16 | 1) * 16;
  distance_.assign(leaves * stride_, 0);
  total_.assign(stride_, 0);
  const float* next = distances.data();
  for (int i = 1; i < leaves; ++i) {
    float total = 0;
    for (int j = 0; j < i; ++j, ++next) {
      distance_[i * stride_ + j] = distance_[j * stride_ + i] = *next;
      total += *next;
      total_[j] += *next;
    }
    total_[i] = total;
  }
  variance_ = distance_;
  node_.resize(leaves);
  std::iota(node_.begin(), node_.end(), 0);
  tree.Reset(leaves);
  for (int clusters = leaves; clusters > 3; --clusters) {
    const auto [a, b] =
        HWY_DYNAMIC_DISPATCH(ClosestPair)(distance_.data(), stride_, total_.data(), clusters);
    const int joined = 2 * leaves - clusters;
    tree.Connect(joined, node_[a]);
    tree.Connect(joined, node_[b]);
    Merge(a, b, clusters);
    node_[a] = joined;
    node_[b] = node_[clusters - 1];
  }
  for (int i = 0; i < 3; ++i) tree.Connect(tree.nodes() - 1, node_[i]);
}

// The joined cluster takes a's place, and the last cluster takes b's.
void BioNj::Merge(int a, int b, int clusters) {
  const size_t stride = stride_;
  float* const distance = distance_.data();
  float* const variance = variance_.data();
  float* const total = total_.data();
  float* const d_a = distance + a * stride;
  float* const d_b = distance + b * stride;
  float* const v_a = variance + a * stride;
  float* const v_b = variance + b * stride;
  const float d_ab = d_a[b];
  const float v_ab = v_a[b];
  const float to_a = (d_ab + (total[a] - total[b]) / (clusters - 2)) / 2;
  float share = 0.5F;
  if (v_ab > 0) {
    float excess = 0;
    for (int k = 0; k < clusters; ++k) excess += v_b[k] - v_a[k];
    share = std::clamp(0.5F + excess / (2 * (clusters - 2) * v_ab), 0.0F, 1.0F);
  }
  const float d_shift = share * to_a + (1 - share) * (d_ab - to_a);
  const float v_shift = share * (1 - share) * v_ab;
  float new_total = 0;
  for (int k = 0; k < clusters; ++k) {
    if (k == a || k == b) continue;
    const float d = share * d_a[k] + (1 - share) * d_b[k] - d_shift;
    total[k] += d - d_a[k] - d_b[k];
    new_total += d;
    d_a[k] = distance[k * stride + a] = d;
    v_a[k] = variance[k * stride + a] = share * v_a[k] + (1 - share) * v_b[k] - v_shift;
  }
  total[a] = new_total;
  const int last = clusters - 1;
  for (int k = 0; k < last; ++k) {
    d_b[k] = distance[k * stride + b] = distance[last * stride + k];
    v_b[k] = variance[k * stride + b] = variance[last * stride + k];
  }
  d_b[b] = v_b[b] = 0;
  total[b] = total[last];
}

}  // namespace farris
#endif
