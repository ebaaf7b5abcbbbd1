#include "lib/engine/reading/locus_queue.h"

#include <functional>

namespace farris {

absl::Status LocusQueue::TakeStop() {
  const std::lock_guard lock(mutex_);
  return TakeStopLocked();
}

absl::Status LocusQueue::TakeStopLocked() {
  if (!failure_.ok()) return std::exchange(failure_, absl::OkStatus());
  if (!fault_.ok()) return std::exchange(fault_, absl::OkStatus());
  if (!cancelled_) return absl::OkStatus();
  absl::Status cancelled = Cancelled();
  cancelled_ = false;
  return cancelled;
}

void LocusQueue::Open(uint64_t quota) {
  const std::lock_guard lock(mutex_);
  quota_ = quota;
  used_ = 0;
  helped_ = quota > 1;
  if (helped_) opened_.notify_all();
}

void LocusQueue::Cancel() {
  const std::lock_guard lock(mutex_);
  quota_ = 0;
  cancelled_ = true;
}

bool LocusQueue::AwaitClose(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  return accounted_.wait_for(lock, patience, [&] { return held_count_ == 0; });
}

absl::StatusOr<LocusQueue::Round> LocusQueue::Outcome() {
  const std::lock_guard lock(mutex_);
  if (used_ == 0) {
    FARRIS_TRY(TakeStopLocked());
  }
  const bool stopped = cancelled_ || !fault_.ok() || !failure_.ok();
  return Round{used_, ended_ && returned_.empty() && !stopped};
}

bool LocusQueue::AwaitOpen() {
  std::unique_lock lock(mutex_);
  opened_.wait(lock, [&] { return shut_ || IsOpenTo(Role::kHelper); });
  return !shut_;
}

void LocusQueue::Shut() {
  const std::lock_guard lock(mutex_);
  quota_ = 0;
  shut_ = true;
  opened_.notify_all();
}

LocusQueue::Step LocusQueue::Deal(std::chrono::milliseconds patience, std::list<Selected>& held,
                                  Role role) {
  LocusStream* stream = nullptr;
  {
    const std::lock_guard lock(mutex_);
    if (!IsOpenTo(role)) return Step::kClosed;
    if (!returned_.empty()) {
      held.splice(held.end(), returned_, returned_.begin());
      --quota_;
      ++held_count_;
      return Step::kGoOn;
    }
    if (ended_) {
      quota_ = 0;
      return Step::kClosed;
    }
    stream = selection_.stream();
  }
  const auto take = [&](StreamItem& item) {
    const std::lock_guard lock(mutex_);
    if (!IsOpenTo(role)) return false;
    const size_t before = held.size();
    fault_ = selection_.Consider(item, held);
    held_count_ += held.size() - before;
    quota_ = fault_.ok() ? quota_ - (held.size() - before) : 0;
    return true;
  };
  const auto may_end = [&] {
    const std::lock_guard lock(mutex_);
    return IsOpenTo(role);
  };
  const LocusStream::Step step = stream->Next(patience, std::cref(take), std::cref(may_end));
  if (step == LocusStream::Step::kEnd) EndOf(stream);
  return step == LocusStream::Step::kWaiting ? Step::kWaiting : Step::kGoOn;
}

void LocusQueue::EndOf(const LocusStream* stream) {
  const NameRule rule = names();
  const std::lock_guard lock(mutex_);
  // After the round has closed, whether a thread gets this far is a matter of timing.
  if (quota_ && !ended_ && stream == selection_.stream()) ended_ = !selection_.Advance(rule);
}

void LocusQueue::Account(uint64_t used, uint64_t dropped, std::list<Selected>& held,
                         absl::Status failure) {
  const std::lock_guard lock(mutex_);
  used_ += used;
  held_count_ -= used + dropped + held.size();
  returned_.splice(returned_.end(), held);
  if (!failure.ok()) {
    quota_ = 0;
    failure_ = std::move(failure);
  }
  if (held_count_ == 0) accounted_.notify_all();
}

std::pair<uint64_t, uint64_t> LocusQueue::FilesDoneAndTotal() const {
  const std::lock_guard lock(mutex_);
  return {selection_.files_done(), selection_.files_total()};
}

Record LocusQueue::Describe(uint64_t added) const {
  const ReadReport report = selection_.first_stream().Report();
  const std::lock_guard lock(mutex_);
  return selection_.Describe(report, added);
}

}  // namespace farris
