#include "lib/tree/bionj.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

#include "lib/base/pairs.h"
#include "lib/base/wide_vectors.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/tree/bionj.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// The best pair to join has the least (clusters - 2) d_ab - total_a - total_b. No sum runs across
// lanes, so every target picks the same pair.
HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using FloatTag = hn::CappedTag<float, 16>;

// Lane by lane, the least criterion of a cluster with those before it, but for its own total.
HWY_INLINE hn::Vec<FloatTag> LeastInRow(const float* distance, const float* total, float scale,
                                        size_t row) {
  const FloatTag d;
  const size_t lanes = hn::Lanes(d);
  distance += PairCount(row);
  const auto criterion = [&](size_t column) HWY_ATTR {
    return hn::Sub(hn::Mul(hn::Set(d, scale), hn::LoadU(d, distance + column)),
                   hn::LoadU(d, total + column));
  };
  size_t column = (row - 1) / lanes * lanes;
  auto least = hn::IfThenElse(hn::FirstN(d, row - column), criterion(column),
                              hn::Set(d, std::numeric_limits<float>::max()));
  while (column > 0) least = hn::Min(least, criterion(column -= lanes));
  return least;
}

int BestBefore(const float* distance, const float* total, int clusters, int row) {
  const FloatTag d;
  const float scale = clusters - 2;
  const auto least = hn::MinOfLanes(d, LeastInRow(distance, total, scale, row));
  distance += PairCount(row);
  for (int column = 0; column < row; column += hn::Lanes(d)) {
    const auto criterion = hn::Sub(hn::Mul(hn::Set(d, scale), hn::LoadU(d, distance + column)),
                                   hn::LoadU(d, total + column));
    const int lane = hn::FindFirstTrue(d, hn::Eq(criterion, least));
    if (lane >= 0) return std::min(column + lane, row - 1);
  }
  return 0;
}

std::pair<int, int> ClosestPair(const float* distance, const float* total, int clusters) {
  const FloatTag d;
  const auto never = hn::Set(d, std::numeric_limits<float>::max());
  auto best = never, best_row = hn::Set(d, 1);
  for (int row = 1; row < clusters; ++row) {
    const auto least =
        hn::Sub(LeastInRow(distance, total, clusters - 2, row), hn::Set(d, total[row]));
    best_row = hn::IfThenElse(hn::Lt(least, best), hn::Set(d, row), best_row);
    best = hn::Min(best, least);
  }
  best_row =
      hn::IfThenElse(hn::Eq(best, hn::MinOfLanes(d, best)), best_row, hn::Set(d, clusters - 1));
  const int b = hn::GetLane(hn::MinOfLanes(d, best_row));
  return {BestBefore(distance, total, clusters, b), b};
}

// The first, if several are. It writes past the end of the values, to fill a vector.
int PlaceOfLeast(float* values, int count) {
  const FloatTag d;
  auto least = hn::Set(d, std::numeric_limits<float>::max());
  hn::StoreU(least, d, values + count);
  for (int at = 0; at < count; at += hn::Lanes(d))
    least = hn::Min(least, hn::LoadU(d, values + at));
  least = hn::MinOfLanes(d, least);
  for (int at = 0; at < count; at += hn::Lanes(d)) {
    const int lane = hn::FindFirstTrue(d, hn::Eq(hn::LoadU(d, values + at), least));
    if (lane >= 0) return std::min(at + lane, count - 1);
  }
  return 0;
}

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {

HWY_EXPORT(BestBefore);
HWY_EXPORT(ClosestPair);
HWY_EXPORT(PlaceOfLeast);

namespace {

// After a and b are joined in a's place, and `last` has moved to b's. It uses masks, since the
// compiler makes no vectors of a store that it could skip.
void Repoint(int* partner, float* to_partner, const float* to_joined, int a, int b, int last) {
  for (int k = 0; k < last; ++k) {
    const int if_joined = -((partner[k] == a) | (partner[k] == b));
    const int moved = partner[k] + ((b - last) & -(partner[k] == last));
    partner[k] = (a & if_joined) | (moved & ~if_joined);
    to_partner[k] = std::bit_cast<float>((std::bit_cast<int>(to_joined[k]) & if_joined) |
                                         (std::bit_cast<int>(to_partner[k]) & ~if_joined));
  }
}

}  // namespace

void BioNj::Join(int leaves, std::span<const float> distances, Tree& tree) {
  std::vector<int> tops(leaves);
  std::iota(tops.begin(), tops.end(), 0);
  tree.Reset(leaves);
  JoinSubtrees(tops, distances, tree);
}

void BioNj::JoinSubtrees(std::span<const int> tops, std::span<const float> distances, Tree& tree) {
  constexpr size_t kWidestVector = 16;  // a load may reach this far past the end of a row
  const int count = tops.size();
  node_.assign(tops.begin(), tops.end());
  distance_.resize(std::max(distance_.size(), distances.size() + kWidestVector));
  std::copy(distances.begin(), distances.end(), distance_.begin());
  total_.assign(count + kWidestVector, 0);
  extra_variance_.assign(count, 0);
  to_joined_.resize(count);
  criterion_.resize(count + kWidestVector);
  for (int i = 1; i < count; ++i) {
    const float* row = &distances[PairCount(i)];
    for (int j = 0; j < i; ++j) total_[j] += row[j];
    total_[i] = std::accumulate(row, row + i, 0.0F);
  }
  // Finding the partners whenever an eighth of the clusters have gone costs about four searches.
  int find_partners_at = count;
  for (int clusters = count; clusters > 3; --clusters) {
    const bool by_partners = clusters > kFullSearchClusters;
    if (by_partners && clusters == find_partners_at) {
      FindPartners(clusters);
      find_partners_at -= clusters / 8;
    }
    const auto [a, b] =
        by_partners ? ClosestPartners(clusters)
                    : HWY_DYNAMIC_DISPATCH(ClosestPair)(distance_.data(), total_.data(), clusters);
    const int joined = 2 * tree.leaves() - clusters;
    tree.Connect(joined, node_[a]);
    tree.Connect(joined, node_[b]);
    WithWideVectors([&, first = a, second = b] { Merge(first, second, clusters); });
    if (by_partners) UpdatePartners(a, b, clusters);
    node_[a] = joined;
    node_[b] = node_[clusters - 1];
  }
  for (int i = 0; i < 3; ++i) tree.Connect(tree.nodes() - 1, node_[i]);
}

// The joined cluster takes a's place, and the last cluster takes b's.
void BioNj::Merge(int a, int b, int clusters) {
  float* const distance = distance_.data();
  float* const total = total_.data();
  float* const to_joined = to_joined_.data();
  float* const row_a = distance + PairCount(a);
  float* const row_b = distance + PairCount(b);
  const int others = clusters - 2, last = clusters - 1;
  const float d_ab = row_b[a], extra_a = extra_variance_[a], extra_b = extra_variance_[b];
  const float v_ab = d_ab + extra_a + extra_b;
  const float farther = (total[a] - total[b]) / others;  // from the rest, a than b
  const float share =
      v_ab > 0 ? std::clamp(0.5F + (extra_b - extra_a - farther) / (2 * v_ab), 0.0F, 1.0F) : 0.5F;
  const float to_a = (d_ab + farther) / 2;
  const float shift = share * to_a + (1 - share) * (d_ab - to_a);
  const auto join = [=](int k, float& from_a, float from_b) {
    const float joined = share * from_a + (1 - share) * from_b - shift;
    total[k] += joined - from_a - from_b;
    from_a = to_joined[k] = joined;
  };
  for (int k = 0; k < a; ++k) join(k, row_a[k], row_b[k]);
  // Down a column, each distance of a large matrix is in another line of the cache.
  constexpr int kRowsAhead = 24;
  const auto ahead = [=](int k) { return distance + PairCount(std::min(k + kRowsAhead, last)); };
  for (int k = a + 1; k < b; ++k) {
    __builtin_prefetch(ahead(k) + a, 1);
    join(k, distance[PairCount(k) + a], row_b[k]);
  }
  const float* const row_last = distance + PairCount(last);
  for (int k = b + 1; k < clusters; ++k) {
    float* const row = distance + PairCount(k);
    __builtin_prefetch(ahead(k) + a, 1);
    __builtin_prefetch(ahead(k) + b, 1);
    join(k, row[a], row[b]);
    row[b] = row_last[k];  // the last row is dropped, so what it gets does not matter
  }
  if (b < last) std::copy_n(row_last, b, row_b);
  total[a] = share * total[a] + (1 - share) * total[b] - d_ab - others * shift;
  extra_variance_[a] = share * extra_a + (1 - share) * extra_b + shift - share * (1 - share) * v_ab;
  total[b] = total[last];
  extra_variance_[b] = extra_variance_[last];
  to_joined[b] = to_joined[last];
}

// Each pair is in the row of its later cluster, so a partner from among the earlier ones will do.
void BioNj::FindPartners(int clusters) {
  partner_.resize(clusters);
  to_partner_.resize(clusters);
  for (int k = 0; k < clusters; ++k) {
    partner_[k] =
        k ? HWY_DYNAMIC_DISPATCH(BestBefore)(distance_.data(), total_.data(), clusters, k) : 1;
    to_partner_[k] = distance_[PairIndex(k, partner_[k])];
  }
}

std::pair<int, int> BioNj::ClosestPartners(int clusters) {
  WithWideVectors([&, scale = clusters - 2.0F] {
    float* HWY_RESTRICT const criterion = criterion_.data();
    for (int k = 0; k < clusters; ++k) criterion[k] = total_[partner_[k]];
    for (int k = 0; k < clusters; ++k)
      criterion[k] = scale * to_partner_[k] - criterion[k] - total_[k];
  });
  const int best = HWY_DYNAMIC_DISPATCH(PlaceOfLeast)(criterion_.data(), clusters);
  return std::minmax(best, partner_[best]);
}

// The joined cluster looks among all the others, and stands in for its two parts as a partner.
void BioNj::UpdatePartners(int a, int b, int clusters) {
  const int last = clusters - 1;
  const float scale = last - 2;
  partner_[b] = partner_[last];
  to_partner_[b] = to_partner_[last];
  WithWideVectors([=, this] {
    Repoint(partner_.data(), to_partner_.data(), to_joined_.data(), a, b, last);
    for (int k = 0; k < last; ++k) criterion_[k] = scale * to_joined_[k] - total_[k];
  });
  criterion_[a] = std::numeric_limits<float>::max();
  int best = HWY_DYNAMIC_DISPATCH(PlaceOfLeast)(criterion_.data(), last);
  if (best == a) best = a == 0;
  partner_[a] = best;
  to_partner_[a] = to_joined_[best];
}

}  // namespace farris
#endif
