#include "lib/stats/sketches.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace farris {
namespace {

constexpr size_t kTaxaAtMostSlots = 128;
constexpr double kInverseUnit = 0x1p32;

}  // namespace

double Histogram::Quantile(double level) const {
  const double rank = level * loci;
  double below = 0;
  for (size_t bin = 0; bin < counts.size(); below += counts[bin++]) {
    if (below + counts[bin] >= rank) return ShareAt(bin + (rank - below) / counts[bin]);
  }
  return std::numeric_limits<double>::quiet_NaN();
}

int Sketches::Level(const Head& head) const {
  const int level =
      std::bit_width(unsigned(head.high - head.low) >> std::countr_zero(unsigned(slots_)));
  return level + ((head.high >> level) - (head.low >> level) >= slots_);
}

void Sketches::Read(size_t pair, Histogram& histogram) const {
  const Head& head = heads_[pair];
  const int level = Level(head);
  const int first = head.low >> level;
  histogram.width = static_cast<double>(1 << level) / kFineBins;
  histogram.start = first * histogram.width;
  histogram.loci = head.loci;
  histogram.inverse_sites = head.loci ? head.inverse_sites / kInverseUnit / head.loci : 0;
  histogram.counts.resize(head.loci ? (head.high >> level) - first + 1 : 0);
  for (size_t bin = 0; bin < histogram.counts.size(); ++bin) {
    histogram.counts[bin] = counts_[Slot(pair, first + bin)];
  }
}

void Sketches::Widen(size_t pair, int low, int high) {
  Head& head = heads_[pair];
  const Head old = head;
  head.low = old.loci ? std::min<int>(old.low, low) : low;
  head.high = old.loci ? std::max<int>(old.high, high) : high;
  const int old_level = std::exchange(levels_[pair], Level(head));
  const int coarser = levels_[pair] - old_level;
  if (old.loci == 0 || coarser == 0) return;
  std::array<uint32_t, kMostSlots> moved;
  const int first = old.low >> old_level, last = old.high >> old_level;
  for (int bin = first; bin <= last; ++bin)
    moved[bin - first] = std::exchange(counts_[Slot(pair, bin)], 0);
  for (int bin = first; bin <= last; ++bin)
    counts_[Slot(pair, bin >> coarser)] += moved[bin - first];
}

void Sketches::Add(const PlacedLocus& placed) {
  // Counts are seldom in the cache, so each is fetched ahead and raised a few pairs later.
  constexpr size_t kAhead = 16;
  uint32_t spare = 0;
  std::array<uint32_t*, kAhead> due;
  due.fill(&spare);
  size_t next = 0;
  uint32_t sites = 0;
  uint64_t inverse = 0;
  placed.ForEachPair([&](size_t at, const PairSummary& pair) {
    if (pair.sites == 0) return;
    if (pair.sites != sites) inverse = static_cast<int64_t>(kInverseUnit / (sites = pair.sites));
    const float share = static_cast<float>(static_cast<int64_t>(pair.different())) /
                        static_cast<int64_t>(pair.compared());
    const int fine = std::min(static_cast<int>(std::sqrt(share) * kFineBins), kFineBins - 1);
    Head& head = heads_[at];
    if (fine < head.low || fine > head.high || head.loci == 0) Widen(at, fine, fine);
    uint32_t* count = &counts_[Slot(at, fine >> levels_[at])];
    __builtin_prefetch(count, 1);
    ++*std::exchange(due[next++ % kAhead], count);
    ++head.loci;
    head.inverse_sites += inverse;
  });
  for (uint32_t* count : due) ++*count;
}

// `other` has at least as many slots, so its bins are never the wider.
void Sketches::Absorb(size_t pair, const Sketches& other, size_t other_pair) {
  const Head from = other.heads_[other_pair];
  if (from.loci == 0) return;
  Widen(pair, from.low, from.high);
  Head& head = heads_[pair];
  const int level = other.Level(from);
  const int coarser = Level(head) - level;
  for (int bin = from.low >> level; bin <= from.high >> level; ++bin) {
    counts_[Slot(pair, bin >> coarser)] += other.counts_[other.Slot(other_pair, bin)];
  }
  head.loci += from.loci;
  head.inverse_sites += from.inverse_sites;
}

void Sketches::Merge(const Sketches& other) {
  for (size_t pair = 0; pair < heads_.size(); ++pair) Absorb(pair, other, pair);
}

Sketches Sketches::Grown(const Growth& growth) const {
  Sketches grown;
  grown.slots_ = HalvedWithTaxa(kMostSlots, kTaxaAtMostSlots, growth.taxa.size());
  grown.heads_.resize(PairCount(growth.taxa.size()));
  grown.levels_.resize(grown.heads_.size());
  grown.counts_.resize(grown.heads_.size() * grown.slots_);
  growth.ForEachPair([&](size_t old, size_t at) { grown.Absorb(at, *this, old); });
  return grown;
}

void Sketches::Encode(ByteWriter& out) const {
  out.PutArray(heads_.data(), heads_.size());
  out.PutArray(counts_.data(), counts_.size());
}

bool Sketches::Decode(const Taxa& taxa, ByteReader& in) {
  slots_ = HalvedWithTaxa(kMostSlots, kTaxaAtMostSlots, taxa.size());
  heads_ = in.GetArray<Head>(PairCount(taxa.size()));
  counts_ = in.GetTable<uint32_t>(heads_.size() * slots_);
  if (!in.ok()) return false;
  Histogram histogram;
  for (size_t pair = 0; pair < heads_.size(); ++pair) {
    const Head& head = heads_[pair];
    if (head.low > head.high || head.high >= kFineBins) return false;
    levels_.push_back(Level(head));
    Read(pair, histogram);
    const std::vector<uint32_t>& bins = histogram.counts;
    const uint32_t* slots = counts_.data() + pair * slots_;
    if (std::accumulate(slots, slots + slots_, uint64_t{0}) != head.loci ||
        std::accumulate(bins.begin(), bins.end(), uint64_t{0}) != head.loci ||
        (head.loci && (bins.front() == 0 || bins.back() == 0))) {
      return false;
    }
  }
  return true;
}

}  // namespace farris
