#include "lib/engine/reading/until_stable.h"

#include <algorithm>
#include <new>

#include "lib/engine/engine_estimate.h"

namespace farris {
namespace {

// The first count of `loci` or more at which the tree is tested: 20, where a tree can first settle,
// and then each time the count has grown by a tenth, which reads at most a tenth more than needed.
uint64_t NextTestOfTree(uint64_t loci) {
  uint64_t count = 20;
  while (count < loci) count += count / 10;
  return count;
}

}  // namespace

absl::StatusOr<LocusQueue::Round> UntilStable::Feed(uint64_t limit, const Engine& target,
                                                    Read read) {
  FARRIS_TRY(std::exchange(stop_, absl::OkStatus()));
  LocusQueue::Round total;
  try {
    stop_ = FeedInto(total, limit ? limit : UINT64_MAX, target, read);
  } catch (const std::bad_alloc&) {
    stop_ = absl::ResourceExhaustedError("");
  }
  if (total.used == 0) FARRIS_TRY(std::exchange(stop_, absl::OkStatus()));
  return total;
}

absl::Status UntilStable::FeedInto(LocusQueue::Round& total, uint64_t limit, const Engine& target,
                                   Read read) {
  while (!total.finished && total.used < limit) {
    uint64_t loci = engine_->Snapshot().state->loci();
    if (&target != engine_.get()) loci += target.Snapshot().state->loci();
    if (!settled_ && loci != tested_at_ && loci == NextTestOfTree(loci)) {
      FARRIS_TRY(TestTree(target));
      tested_at_ = loci;
    }
    total.finished = settled_;
    if (settled_) break;
    FARRIS_ASSIGN(const LocusQueue::Round round,
                  read(std::min(limit - total.used, NextTestOfTree(loci + 1) - loci)));
    total.used += round.used;
    total.finished = round.finished;
  }
  return absl::OkStatus();
}

absl::Status UntilStable::TestTree(const Engine& target) {
  FARRIS_ASSIGN(Settings settings, engine_->SettingsFor({}));
  Engine all(engine_->Snapshot(), std::move(settings));
  if (&target != engine_.get()) FARRIS_TRY(all.Absorb(target));
  const absl::StatusOr<EngineEstimate> estimate = EngineEstimate::Make(all, options_);
  // These are too little data, and an outgroup that no locus has yet. More loci may mend either.
  if (absl::IsNotFound(estimate.status()) || absl::IsFailedPrecondition(estimate.status())) {
    return absl::OkStatus();
  }
  FARRIS_TRY(estimate.status());
  settled_ = std::get<std::vector<int64_t>>(estimate->Describe().Find("settled")->values)[0];
  return absl::OkStatus();
}

}  // namespace farris
