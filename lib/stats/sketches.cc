#include "lib/stats/sketches.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include "lib/base/hash.h"
#include "lib/base/wide_vectors.h"

namespace farris {
namespace {

constexpr size_t kTaxaAtMostSlots = 128;
constexpr double kInverseUnit = 0x1p32;
constexpr uint16_t kNoBin = UINT16_MAX;
constexpr size_t kPairsAtOnce = 32;

int FineBin(float different, float compared) {
  const int bin = static_cast<int>(std::sqrt(different / compared) * Sketches::kFineBins);
  return std::min(bin, Sketches::kFineBins - 1);
}

// Of the first pairs. The second loop stands apart so that the compiler can use vectors for it.
std::array<int, kPairsAtOnce> FineBinsOf(std::span<const PairSummary> pairs) {
  std::array<float, kPairsAtOnce> different{}, compared;
  compared.fill(1);
  for (size_t i = 0; i < std::min(pairs.size(), kPairsAtOnce); ++i) {
    different[i] = static_cast<int64_t>(pairs[i].different());
    compared[i] = std::max<int64_t>(pairs[i].compared(), 1);
  }
  std::array<int, kPairsAtOnce> bins;
  for (size_t i = 0; i < kPairsAtOnce; ++i) bins[i] = FineBin(different[i], compared[i]);
  return bins;
}

std::vector<int> PlacesInPanel(const Taxa& taxa) {
  if (taxa.size() < Sketches::kPanelFrom) return {};
  std::vector<std::pair<uint64_t, int>> hashed;
  hashed.reserve(taxa.size());
  for (const std::string& name : taxa) hashed.emplace_back(HashText(name), hashed.size());
  std::ranges::sort(hashed);
  hashed.resize(Sketches::kPanelTaxa);
  std::ranges::sort(hashed, {}, &std::pair<uint64_t, int>::second);
  std::vector<int> places(taxa.size(), -1);
  for (size_t place = 0; place < hashed.size(); ++place) places[hashed[place].second] = place;
  return places;
}

}  // namespace

double Histogram::Quantile(double level) const {
  Quantiles({&level, 1});
  return level;
}

void Histogram::Quantiles(std::span<double> levels) const {
  size_t bin = 0;
  int64_t below = 0;
  for (double& level : levels) {
    const double rank = level * loci;
    while (bin < counts.size() && below + counts[bin] < rank) below += counts[bin++];
    level = bin < counts.size() ? ShareAt(bin + (rank - below) / counts[bin])
                                : std::numeric_limits<double>::quiet_NaN();
  }
}

int Sketches::Level(const Head& head) const {
  const int level =
      std::bit_width(unsigned(head.high - head.low) >> std::countr_zero(unsigned(slots_)));
  return level + ((head.high >> level) - (head.low >> level) >= slots_);
}

template <typename Visit>
void Sketches::ForEachWaiting(size_t pair, Visit visit) const {
  const size_t pairs = heads_.size();
  for (size_t at = pair, end = waiting_loci_ * pairs; at < end; at += pairs) {
    if (waiting_[at] != kNoBin) visit(waiting_[at]);
  }
}

// Needs `place_` to be set.
void Sketches::Shape(size_t taxa) {
  taxa_ = has_every_pair() ? taxa : kPanelTaxa;
  slots_ = HalvedWithTaxa(kMostSlots, kTaxaAtMostSlots, taxa);
}

Sketches Sketches::OfEveryPair(size_t taxa) {
  Sketches sketches;
  sketches.Shape(taxa);
  sketches.Allocate();
  return sketches;
}

void Sketches::Allocate() {
  heads_.resize(PairCount(taxa_));
  levels_.resize(heads_.size());
  counts_.resize(heads_.size() * slots_);
  MakeRoomToWait();
}

std::optional<size_t> Sketches::SketchOf(size_t pair) const {
  if (has_every_pair()) return pair;
  const auto a = static_cast<size_t>((1 + std::sqrt(1 + 8.0 * static_cast<double>(pair))) / 2);
  if (place_[a] < 0 || place_[pair - PairCount(a)] < 0) return std::nullopt;
  return PairIndex(place_[a], place_[pair - PairCount(a)]);
}

uint64_t Sketches::loci(size_t pair) const {
  const std::optional<size_t> sketch = SketchOf(pair);
  return sketch ? heads_[*sketch].loci : 0;
}

void Sketches::Read(size_t pair, Histogram& histogram) const {
  if (const std::optional<size_t> sketch = SketchOf(pair)) return ReadSketch(*sketch, histogram);
  histogram = {};
}

void Sketches::ReadSketch(size_t pair, Histogram& histogram) const {
  const Head& head = heads_[pair];
  const int level = Level(head);
  const int first = head.low >> level;
  histogram.width = static_cast<double>(1 << level) / kFineBins;
  histogram.start = first * histogram.width;
  histogram.loci = head.loci;
  histogram.inverse_sites = head.loci ? head.inverse_sites / kInverseUnit / head.loci : 0;
  histogram.counts.resize(head.loci ? (head.high >> level) - first + 1 : 0);
  // The bins run to the pair's last slot, and go on from its first.
  const size_t bins = histogram.counts.size();
  const size_t to_end = std::min<size_t>(bins, slots_ - first % slots_);
  const auto rest = std::copy_n(&counts_[Slot(pair, first)], to_end, histogram.counts.begin());
  std::copy_n(&counts_[Slot(pair, 0)], bins - to_end, rest);
  ForEachWaiting(pair, [&](int bin) { ++histogram.counts[(bin >> level) - first]; });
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

inline void Sketches::CountInHead(size_t pair, int bin, uint64_t inverse_sites) {
  Head& head = heads_[pair];
  if (bin < head.low || bin > head.high || head.loci == 0) Widen(pair, bin, bin);
  ++head.loci;
  head.inverse_sites += inverse_sites;
}

template <typename Count>
void Sketches::AddToHeads(const PlacedLocus& placed, Count count) {
  const std::vector<PairSummary>& pairs = placed.summary.pairs;
  std::array<int, kPairsAtOnce> fine;
  size_t next = 0;
  uint32_t sites = 0;
  uint64_t inverse = 0;
  placed.ForEachPair([&](size_t at, const PairSummary& pair) {
    if (next % kPairsAtOnce == 0)
      fine = WithWideVectors([rest = std::span(pairs).subspan(next)] { return FineBinsOf(rest); });
    const int bin = fine[next++ % kPairsAtOnce];
    if (pair.sites == 0) return;
    if (pair.sites != sites) inverse = static_cast<int64_t>(kInverseUnit / (sites = pair.sites));
    CountInHead(at, bin, inverse);
    count(at, bin);
  });
}

void Sketches::AddPanelPairs(const PlacedLocus& placed) {
  std::array<int, kPanelTaxa> members;  // by their numbers in the locus
  size_t count = 0;
  for (size_t a = 0; a < placed.taxon.size(); ++a) {
    const int place = place_[placed.taxon[a]];
    if (place < 0) continue;
    // Neither a pair nor its count is likely to be in the cache, so a row's are asked for together.
    const PairSummary* const row = placed.summary.pairs.data() + PairCount(a);
    for (const int b : std::span(members).first(count)) __builtin_prefetch(row + b);
    std::array<uint32_t*, kPanelTaxa> to_raise;
    size_t asked = 0;
    for (const int b : std::span(members).first(count)) {
      const PairSummary& pair = row[b];
      if (pair.sites == 0) continue;
      const size_t at = PairCount(place) + place_[placed.taxon[b]];
      const int bin = FineBin(pair.different(), pair.compared());
      CountInHead(at, bin, static_cast<int64_t>(kInverseUnit / pair.sites));
      __builtin_prefetch(to_raise[asked++] = &counts_[Slot(at, bin >> levels_[at])], 1);
    }
    for (uint32_t* const own : std::span(to_raise).first(asked)) ++*own;
    members[count++] = a;
  }
}

void Sketches::Add(const PlacedLocus& placed) {
  if (!has_every_pair()) return AddPanelPairs(placed);
  const size_t pairs = heads_.size();
  // A locus that waits costs time for every pair of the state, even those that it lacks.
  if (waiting_.empty() || 4 * placed.summary.pairs.size() < pairs) {
    // A count is seldom in the cache, so each is asked for some pairs before it is raised.
    uint32_t unused = 0;
    std::array<uint32_t*, kPairsAtOnce> asked;
    asked.fill(&unused);
    size_t next = 0;
    AddToHeads(placed, [&](size_t at, int bin) {
      uint32_t* const count = &counts_[Slot(at, bin >> levels_[at])];
      __builtin_prefetch(count, 1);
      ++*std::exchange(asked[next++ % kPairsAtOnce], count);
    });
    for (uint32_t* const count : asked) ++*count;
    return;
  }
  uint16_t* const bins = &waiting_[waiting_loci_++ * pairs];
  std::fill_n(bins, pairs, kNoBin);
  AddToHeads(placed, [bins](size_t at, int bin) { bins[at] = bin; });
  if (waiting_loci_ * pairs < waiting_.size()) return;
  for (size_t pair = 0; pair < pairs; ++pair) CountWaiting(pair, &counts_[Slot(pair, 0)]);
  waiting_loci_ = 0;
}

void Sketches::CountWaiting(size_t pair, uint32_t* slots) const {
  ForEachWaiting(pair, [slots, level = levels_[pair], last = slots_ - 1](int bin) {
    ++slots[bin >> level & last];
  });
}

void Sketches::MakeRoomToWait() {
  constexpr size_t kCachedBytes = size_t{4} << 20;  // smaller counts are quick to reach anyway
  constexpr int kMostWaitingLoci = 16;
  if (has_every_pair() && BytesOf(counts_) > kCachedBytes)
    waiting_.resize(heads_.size() * std::min(slots_ / 4, kMostWaitingLoci));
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
  other.ForEachWaiting(other_pair, [&](int bin) { ++counts_[Slot(pair, bin >> levels_[pair])]; });
  head.loci += from.loci;
  head.inverse_sites += from.inverse_sites;
}

void Sketches::Merge(const Sketches& other) {
  for (size_t pair = 0; pair < heads_.size(); ++pair) Absorb(pair, other, pair);
}

// Where the range ends within its outer bins makes no difference, and is lost in subtracting.
Sketches::Head Sketches::RoundedToBins(size_t pair) const {
  Head head = heads_[pair];
  const int within = (1 << levels_[pair]) - 1;
  head.low &= ~within;
  head.high |= within;
  return head;
}

bool Sketches::Subtract(const Sketches& gone) {
  for (size_t pair = 0; pair < heads_.size(); ++pair) CountWaiting(pair, &counts_[Slot(pair, 0)]);
  waiting_loci_ = 0;
  Histogram taken;
  for (size_t pair = 0; pair < heads_.size(); ++pair) {
    const Head& less = gone.heads_[pair];
    Head& head = heads_[pair];
    if (less.loci == 0) continue;
    const int level = levels_[pair], finer = gone.levels_[pair];
    int low = head.low >> level, high = head.high >> level;
    if (finer > level || less.low >> level < low || less.high >> level > high) return false;
    gone.ReadSketch(pair, taken);
    for (int bin = less.low >> finer; const uint32_t count : taken.counts) {
      uint32_t& held = counts_[Slot(pair, bin++ >> (level - finer))];
      if (held < count) return false;
      held -= count;
    }
    const bool had_ends = less.low >> level == low || less.high >> level == high;
    while (low < high && counts_[Slot(pair, low)] == 0) ++low;
    while (low < high && counts_[Slot(pair, high)] == 0) --high;
    if (level > 0 && had_ends && 2 * (high - low) - 1 < slots_) return false;
    head.loci -= less.loci;
    head.inverse_sites -= less.inverse_sites;
    head.low = head.loci ? low << level : 0;
    head.high = head.loci ? ((high + 1) << level) - 1 : 0;
  }
  return true;
}

Sketches Sketches::Grown(const Growth& growth) const {
  Sketches grown;
  grown.place_ = PlacesInPanel(growth.taxa);
  grown.Shape(growth.taxa.size());
  grown.Allocate();
  std::vector<std::array<int, 2>> kept;  // places, here and there
  for (size_t taxon = 0; taxon < growth.moved.size(); ++taxon) {
    const int from = PlaceOf(taxon), to = grown.PlaceOf(growth.moved[taxon]);
    if (from < 0 || to < 0) continue;
    for (const auto& [other_from, other_to] : kept)
      grown.Absorb(PairIndex(to, other_to), *this, PairIndex(from, other_from));
    kept.push_back({from, to});
  }
  return grown;
}

void Sketches::Encode(ByteWriter& out) const {
  for (size_t pair = 0; pair < heads_.size(); ++pair) out.Put(RoundedToBins(pair));
  out.bytes().reserve(out.bytes().size() + counts_.size() * sizeof(uint32_t));
  std::array<uint32_t, kMostSlots> slots;
  for (size_t pair = 0; pair < heads_.size(); ++pair) {
    std::copy_n(&counts_[Slot(pair, 0)], slots_, slots.begin());
    CountWaiting(pair, slots.data());
    out.PutArray(slots.data(), slots_);
  }
}

bool Sketches::Decode(const Taxa& taxa, ByteReader& in) {
  // Releases 0.1.0 and 0.2.0 wrote every pair, which takes more bytes than any panel.
  const bool has_panel = in.remaining() < PairCount(taxa.size()) * sizeof(Head);
  place_ = has_panel ? PlacesInPanel(taxa) : std::vector<int>();
  Shape(taxa.size());
  heads_ = in.GetArray<Head>(PairCount(taxa_));
  counts_ = in.GetTable<uint32_t>(heads_.size() * slots_);
  if (!in.ok()) return false;
  MakeRoomToWait();
  Histogram histogram;
  for (size_t pair = 0; pair < heads_.size(); ++pair) {
    const Head& head = heads_[pair];
    if (head.low > head.high || head.high >= kFineBins) return false;
    levels_.push_back(Level(head));
    ReadSketch(pair, histogram);
    const std::vector<uint32_t>& bins = histogram.counts;
    const uint32_t* slots = counts_.data() + pair * slots_;
    if (std::accumulate(slots, slots + slots_, uint64_t{0}) != head.loci ||
        std::accumulate(bins.begin(), bins.end(), uint64_t{0}) != head.loci ||
        (head.loci && (bins.front() == 0 || bins.back() == 0))) {
      return false;
    }
  }
  if (has_every_pair() && taxa.size() >= kPanelFrom) {
    Growth same = {taxa, std::vector<int>(taxa.size())};
    std::iota(same.moved.begin(), same.moved.end(), 0);
    *this = Grown(same);
  }
  return true;
}

}  // namespace farris
