// Reading that ends as soon as the tree has settled. The tree is tested at fixed counts of loci, so
// that where the reading ends depends neither on threads nor on time.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>

#include "absl/functional/function_ref.h"
#include "lib/engine/engine.h"
#include "lib/engine/reading/locus_queue.h"

namespace farris {

class UntilStable {
 public:
  UntilStable(std::shared_ptr<const Engine> engine, Options options)
      : engine_(std::move(engine)), options_(std::move(options)) {}

  // Adds `limit` loci, or all for 0, as Reader::Feed does. `read` adds a given number to `target`,
  // which is the engine itself or a second one that will join it.
  using Read = absl::FunctionRef<absl::StatusOr<LocusQueue::Round>(uint64_t)>;
  absl::StatusOr<LocusQueue::Round> Feed(uint64_t limit, const Engine& target, Read read);

  bool settled() const { return settled_; }

 private:
  absl::Status FeedInto(LocusQueue::Round& total, uint64_t limit, const Engine& target, Read read);
  absl::Status TestTree(const Engine& target);

  const std::shared_ptr<const Engine> engine_;
  const Options options_;
  uint64_t tested_at_ = 0;
  bool settled_ = false;
  absl::Status stop_;  // met after some loci were added, so it is for the next call to report
};

}  // namespace farris
