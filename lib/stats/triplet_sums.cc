#include "lib/stats/triplet_sums.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "lib/base/wide_vectors.h"

namespace farris {
namespace {

// Release 0.1.0 wrote a larger panel. It was chosen by the same hash, so it holds today's.
constexpr size_t kFirstReleasePanelSize = TripleCount(64);

}  // namespace

void TripleTotals::Add(const std::array<PairSummary, 3>& sides) {
  moments.Add(HalfDistances(sides[0].halves), HalfDistances(sides[1].halves),
              HalfDistances(sides[2].halves));
  TripletBins::AddTo(bins, sides);
}

TripletMoments TripletSums::moments(int block, size_t triple) const {
  const Batch& batch = moments_[block * batches() + triple / kBatchTriples];
  Words words;
  for (size_t word = 0; word < words.size(); ++word)
    words[word] = batch[word][triple % kBatchTriples];
  return std::bit_cast<TripletMoments>(words);
}

void TripletSums::AddToLane(Batch& batch, size_t lane, const TripletMoments& more) {
  batch[0][lane] += more.loci;
  for (int i = 0; i < 3; ++i) {
    batch[1 + i][lane] += more.sum[i];
    batch[4 + i][lane] += more.square[i];
    batch[7 + i][lane] += more.cross[i];
  }
}

void TripletSums::AddToMoments(int block, size_t triple, const TripletMoments& more) {
  AddToLane(moments_[block * batches() + triple / kBatchTriples], triple % kBatchTriples, more);
}

std::optional<TripleTotals> TripletSums::TotalsOf(const Triple& triple) const {
  const std::vector<Triple>& binned = bins_.triples();
  const auto found = std::ranges::lower_bound(binned, triple);
  if (found == binned.end() || *found != triple) return std::nullopt;
  TripleTotals totals{{}, bins_.rows(found - binned.begin()), bin_weight_};
  const size_t at = panel_.Find(triple);
  for (int block = 0; block < kBlocks; ++block) totals.moments += moments(block, at);
  return totals;
}

void TripletSums::Shape(const Taxa& taxa, size_t most) {
  most_ = most;
  panel_ = Panel(taxa, most);
  moments_.resize(kBlocks * batches());
  distances_.resize(panel_.pairs());
  bins_ = TripletBins(taxa, most == kPanelSize ? panel_.triples() : ChoosePanel(taxa));
  bin_weight_ = TripletBins::WeightOf(taxa.size());
}

// Values are gathered some time before they are used, or the loads would wait for the stores.
void TripletSums::AddMoments(const PlacedLocus& placed, std::span<const int> in_locus) {
  constexpr size_t kAtOnce = 7 * kBatchTriples;
  std::array<std::array<SiteCounts, 2>, kAtOnce> halves;
  const PairSummary* const pairs = placed.summary.pairs.data();
  for (size_t start = 0; start < panel_.pairs(); start += kAtOnce) {
    const size_t count = std::min(kAtOnce, panel_.pairs() - start);
    for (size_t i = 0; i < count; ++i) {
      const auto [later, earlier] = panel_.pair(start + i);
      const int a = in_locus[later], b = in_locus[earlier];
      // Which pairs a patchy locus has is hard to foresee, so there is no branch.
      const int32_t if_present = ~((a | b) >> 31);
      using Both = int32_t __attribute__((vector_size(sizeof(halves[0]))));
      Both both;
      std::memcpy(&both, &pairs[(PairCount(a) + b) & int64_t{if_present}].halves, sizeof both);
      both &= if_present;
      std::memcpy(static_cast<void*>(&halves[i]), &both, sizeof both);
    }
    for (size_t i = 0; i < count; ++i) distances_[start + i] = HalfDistances(halves[i]);
  }
  Batch* batch = moments_.data() + placed.block_key % kBlocks * batches();
  std::array<std::array<HalfDistances, kAtOnce>, 3> sides;
  for (size_t start = 0; start < panel_.size(); start += kAtOnce) {
    const size_t count = std::min(kAtOnce, panel_.size() - start);
    if (count < kAtOnce) sides = {};
    for (size_t i = 0; i < count; ++i) {
      __builtin_prefetch(reinterpret_cast<const char*>(batch) + i * sizeof(Words), 1);
      for (int side = 0; side < 3; ++side)
        sides[side][i] = distances_[panel_.sides(start + i)[side]];
    }
    for (size_t first = 0; first < count; first += kBatchTriples, ++batch) {
      for (size_t lane = 0; lane < kBatchTriples; ++lane) {
        TripletMoments own;
        own.Add(sides[0][first + lane], sides[1][first + lane], sides[2][first + lane]);
        AddToLane(*batch, lane, own);
      }
    }
  }
}

void TripletSums::Add(const PlacedLocus& placed) {
  const DataTraits& traits = placed.summary.locus.traits();
  // Nothing reads the moments of SNPs, but released states have them.
  if (placed.taxon.size() < 3 || !(SuitsTriples(traits) || HasOnlyVariableSites(traits))) return;
  const std::span<const int> in_locus = panel_.Locate(placed);
  if (SuitsTriples(traits)) bins_.Add(placed, in_locus);
  WithWideVectors([&] { AddMoments(placed, in_locus); });
}

void TripletSums::AddTo(TripletSums& wider) const {
  for (size_t triple = 0; triple < panel_.size(); ++triple) {
    const size_t at = wider.panel_.Find(panel_.triples()[triple]);
    for (int block = 0; block < kBlocks; ++block)
      wider.AddToMoments(block, at, moments(block, triple));
  }
  wider.bins_.Merge(bins_);
}

void TripletSums::Prepare(const TripletSums& other) {
  prepared_ = other.most_ > most_ ? std::make_shared<TripletSums>(other) : nullptr;
}

void TripletSums::Merge(const TripletSums& other) {
  if (other.most_ <= most_) return other.AddTo(*this);
  const std::shared_ptr<TripletSums> wider = std::move(prepared_);
  AddTo(*wider);
  *this = std::move(*wider);
}

TripletSums TripletSums::Grown(const Growth& growth) const {
  TripletSums grown;
  grown.Shape(growth.taxa, most_);
  panel_.ForEachKept(growth, grown.panel_, [&](size_t old, size_t at) {
    for (int block = 0; block < kBlocks; ++block)
      grown.AddToMoments(block, at, moments(block, old));
  });
  bins_.CopyKept(growth, grown.bins_);
  return grown;
}

void TripletSums::Encode(ByteWriter& out) const {
  for (int block = 0; block < kBlocks; ++block) {
    for (size_t triple = 0; triple < panel_.size(); ++triple) out.Put(moments(block, triple));
  }
}

bool TripletSums::Decode(const Taxa& taxa, ByteReader& in) {
  const bool larger = in.remaining() > kBlocks * kPanelSize * sizeof(TripletMoments);
  Shape(taxa, larger ? kFirstReleasePanelSize : kPanelSize);
  for (int block = 0; block < kBlocks; ++block) {
    for (size_t triple = 0; triple < panel_.size(); ++triple)
      AddToMoments(block, triple, in.Get<TripletMoments>());
  }
  return true;
}

}  // namespace farris
