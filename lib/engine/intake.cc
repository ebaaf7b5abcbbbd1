#include "lib/engine/intake.h"

#include <functional>

namespace farris {

absl::Status Intake::TakeStop() {
  const std::lock_guard lock(mutex_);
  return TakeStopLocked();
}

absl::Status Intake::TakeStopLocked() {
  if (!failure_.ok()) return std::exchange(failure_, absl::OkStatus());
  if (!fault_.ok()) return std::exchange(fault_, absl::OkStatus());
  if (!cancelled_) return absl::OkStatus();
  absl::Status cancelled = Cancelled();
  cancelled_ = false;
  return cancelled;
}

void Intake::Open(uint64_t quota) {
  const std::lock_guard lock(mutex_);
  quota_ = quota;
  used_ = 0;
  helped_ = quota > 1;
  if (helped_) opened_.notify_all();
}

void Intake::Cancel() {
  const std::lock_guard lock(mutex_);
  quota_ = 0;
  cancelled_ = true;
}

bool Intake::AwaitClose(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  return accounted_.wait_for(lock, patience, [&] { return in_hands_ == 0; });
}

absl::StatusOr<Intake::Round> Intake::Outcome() {
  const std::lock_guard lock(mutex_);
  if (used_ == 0) {
    FARRIS_TRY(TakeStopLocked());
  }
  const bool stopped = cancelled_ || !fault_.ok() || !failure_.ok();
  return Round{used_, ended_ && returned_.empty() && !stopped};
}

bool Intake::AwaitOpen() {
  std::unique_lock lock(mutex_);
  opened_.wait(lock, [&] { return shut_ || IsOpenTo(Role::kHelper); });
  return !shut_;
}

void Intake::Shut() {
  const std::lock_guard lock(mutex_);
  quota_ = 0;
  shut_ = true;
  opened_.notify_all();
}

Intake::Step Intake::Deal(std::chrono::milliseconds patience, std::list<Selected>& hand,
                          Role role) {
  LocusStream* stream = nullptr;
  {
    const std::lock_guard lock(mutex_);
    if (!IsOpenTo(role)) return Step::kClosed;
    if (!returned_.empty()) {
      hand.splice(hand.end(), returned_, returned_.begin());
      --quota_;
      ++in_hands_;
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
    const size_t before = hand.size();
    fault_ = selection_.Consider(item, hand);
    in_hands_ += hand.size() - before;
    quota_ = fault_.ok() ? quota_ - (hand.size() - before) : 0;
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

void Intake::EndOf(const LocusStream* stream) {
  const NameRule rule = names();
  const std::lock_guard lock(mutex_);
  // After the round has closed, whether a thread gets this far is a matter of timing.
  if (quota_ && !ended_ && stream == selection_.stream()) ended_ = !selection_.Advance(rule);
}

void Intake::Account(uint64_t used, uint64_t dropped, std::list<Selected>& hand,
                     absl::Status failure) {
  const std::lock_guard lock(mutex_);
  used_ += used;
  in_hands_ -= used + dropped + hand.size();
  returned_.splice(returned_.end(), hand);
  if (!failure.ok()) {
    quota_ = 0;
    failure_ = std::move(failure);
  }
  if (in_hands_ == 0) accounted_.notify_all();
}

std::pair<uint64_t, uint64_t> Intake::FilesDoneAndTotal() const {
  const std::lock_guard lock(mutex_);
  return {selection_.files_done(), selection_.files_total()};
}

Record Intake::Describe(uint64_t added) const {
  const ReadReport report = selection_.first_stream().Report();
  const std::lock_guard lock(mutex_);
  return selection_.Describe(report, added);
}

}  // namespace farris
