// A species tree, with all that can be asked about it. Immutable.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "lib/base/diagnostic.h"
#include "lib/base/progress.h"
#include "lib/base/record.h"
#include "lib/base/status.h"
#include "lib/estimate/options.h"
#include "lib/stats/state.h"
#include "lib/tree/newick.h"

namespace farris {

struct TreeFit;

class Estimate {
 public:
  // Keeps `state`, which must not change while the estimate lives.
  static absl::StatusOr<Estimate> Make(std::shared_ptr<const State> state,
                                       const EstimateOptions& options,
                                       const Progress& progress = {});

  const RootedTree& tree() const;  // the taxa first, in the state's order
  const std::string& newick() const { return newick_; }
  const std::vector<double>& heights() const;  // by taxon; the lowest is 0
  const Diagnostics& diagnostics() const;

  // docs/c-api.md lists the keys of these records.
  Record Describe() const;
  Record Distances() const;
  absl::StatusOr<Record> Branch(uint64_t node) const;
  absl::StatusOr<Record> Triplet(std::string_view a, std::string_view b, std::string_view c) const;
  absl::StatusOr<double> Quantile(std::string_view a, std::string_view b, double level) const;
  // The rows of `locus` must already carry their species.
  absl::StatusOr<Locus> Transform(const Locus& locus, uint64_t seed) const;

 private:
  std::shared_ptr<const State> state_;
  std::shared_ptr<const TreeFit> fit_;
  PaperOptions paper_;
  std::string newick_;
};

}  // namespace farris
