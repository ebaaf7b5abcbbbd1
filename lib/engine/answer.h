// An estimate, with what only the engine knows about it.
#pragma once

#include <vector>

#include "lib/engine/engine.h"
#include "lib/estimate/estimate.h"

namespace farris {

class Answer {
 public:
  // From a snapshot: writers go on meanwhile, and the answer outlives the engine.
  static absl::StatusOr<Answer> Make(const Engine& engine, const Options& options);

  const Estimate& estimate() const { return estimate_; }
  Record Describe() const;
  // Finds the species of the locus's individuals first.
  absl::StatusOr<Locus> Transform(const Locus& locus, uint64_t seed) const;

 private:
  Answer(Estimate estimate, const Contents& contents);

  Estimate estimate_;
  Shared<Shape> shape_;
  std::vector<CountingWarning> warnings_;
};

}  // namespace farris
