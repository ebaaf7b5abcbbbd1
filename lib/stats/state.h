// Everything that farris remembers of the loci: the same in any order, and exact under merging.
#pragma once

#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "lib/base/status.h"
#include "lib/stats/coverage.h"
#include "lib/stats/pair_sums.h"
#include "lib/stats/reservoir.h"
#include "lib/stats/sketches.h"
#include "lib/stats/summary.h"
#include "lib/stats/triplet_sums.h"

namespace farris {

// Not thread-safe. Copies are independent. Only std::bad_alloc is thrown.
class State {
 public:
  explicit State(ReservoirLimits limits = {});

  const Taxa& taxa() const { return taxa_; }
  uint64_t loci() const { return get<Coverage>().total().loci; }
  uint64_t sites() const { return get<Coverage>().total().sites; }
  uint64_t reservoir_held() const { return get<Reservoir>().size(); }
  size_t Memory() const;

  template <typename Statistic>
  const Statistic& get() const {
    return std::get<Statistic>(statistics_);
  }
  // The taxon's number, or an error that says the loci lack it.
  absl::StatusOr<int> Find(std::string_view name) const;

  // If these fail or throw, the state is as it was. They fail past kMaxTaxa or 2^32 - 1 loci.
  absl::Status Add(const LocusSummary& summary);
  absl::Status Merge(const State& other);

  // One section for the taxa and one for each statistic. Equal states give equal bytes.
  struct Section {
    std::string tag;  // four letters
    std::string bytes;
  };
  std::vector<Section> Encode() const;
  static bool Knows(std::string_view tag);
  // Passes over tags that it does not know. Safe on any bytes.
  static absl::StatusOr<State> Decode(ReservoirLimits limits, const std::vector<Section>& sections);

 private:
  // The reservoir is first: it alone can throw, and then nothing else has changed.
  using Statistics = std::tuple<Reservoir, Coverage, PairSums, Sketches, TripletSums>;

  // This state, with room for `more` (sorted) among its taxa.
  absl::StatusOr<State> Grown(const Taxa& more) const;
  // Fills placed_, and returns whether every taxon is known.
  bool Place(const LocusSummary& summary);

  Taxa taxa_;
  Statistics statistics_;
  std::vector<int> placed_;  // scratch
};

}  // namespace farris
