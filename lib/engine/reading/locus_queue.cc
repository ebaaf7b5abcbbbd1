#include "lib/engine/reading/locus_queue.h"

#include <exception>
#include <functional>
#include <new>

namespace farris {
namespace {

// While one thread is at a long locus, the others go on until this much waits behind it.
constexpr size_t kMostWaitingBytes = size_t{16} << 20;
// A summary grows with the square of the rows. Past this, to wait is better than to copy it.
constexpr size_t kMostRowsCopied = 256;
// The caller's thread must come back now and then, to report progress.
constexpr int kMostCountedAtOnce = 64;

size_t WaitingBytes(const Selected& selected) {
  return sizeof(Selected) + selected.summary->Memory();
}

}  // namespace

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
  return moved_.wait_for(lock, patience, [&] { return line_.empty(); });
}

absl::StatusOr<LocusQueue::Round> LocusQueue::Outcome() {
  const std::lock_guard lock(mutex_);
  if (used_ == 0) {
    FARRIS_TRY(TakeStopLocked());
  }
  const bool stopped = cancelled_ || !fault_.ok() || !failure_.ok();
  return Round{used_, ended_ && wanted_.empty() && !stopped};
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

Selected* LocusQueue::DealWanted() {
  if (wanted_.empty()) return nullptr;
  line_.splice(line_.end(), wanted_, wanted_.begin());
  --quota_;
  ++summarising_;
  return &line_.back();
}

LocusQueue::Step LocusQueue::Deal(std::chrono::milliseconds patience, Role role, Selected*& dealt) {
  LocusStream* stream = nullptr;
  {
    Lock lock(mutex_);
    const auto has_room = [&] { return !IsOpenTo(role) || waiting_bytes_ < kMostWaitingBytes; };
    if (!has_room() && !moved_.wait_for(lock, patience, has_room)) return Step::kGoOn;
    if (!IsOpenTo(role)) return Step::kClosed;
    dealt = DealWanted();
    if (dealt != nullptr) return Step::kGoOn;
    if (ended_) {
      quota_ = 0;
      return Step::kClosed;
    }
    stream = selection_.stream();
  }
  const auto take = [&](StreamItem& item) {
    const std::lock_guard lock(mutex_);
    if (!IsOpenTo(role) || !wanted_.empty()) return false;
    fault_ = selection_.Consider(item, wanted_);
    if (fault_.ok()) {
      dealt = DealWanted();
    } else {
      quota_ = 0;
    }
    return true;
  };
  const auto may_end = [&] {
    const std::lock_guard lock(mutex_);
    return IsOpenTo(role) && wanted_.empty();
  };
  if (stream->Next(patience, std::cref(take), std::cref(may_end)) == LocusStream::Step::kEnd) {
    EndOf(stream);
  }
  return Step::kGoOn;
}

void LocusQueue::EndOf(const LocusStream* stream) {
  const NameRule rule = names();
  const std::lock_guard lock(mutex_);
  // After the round has closed, whether a thread gets this far is a matter of timing.
  if (quota_ && !ended_ && stream == selection_.stream()) {
    ended_ = !selection_.Advance(rule, wanted_);
  }
}

bool LocusQueue::Submit(Selected& dealt, const LocusSummary& summary, Engine& engine,
                        const NameRule& names) {
  Lock lock(mutex_);
  // The locus that is being counted stays first in line until it has been.
  const auto has_turn = [&] { return halted_ || &line_.front() == &dealt; };
  if (dealt.locus.rows().size() > kMostRowsCopied) moved_.wait(lock, has_turn);
  if (!has_turn()) {
    lock.unlock();
    LocusSummary copy = summary;
    lock.lock();
    dealt.summary = std::move(copy);
    waiting_bytes_ += WaitingBytes(dealt);
  } else if (!halted_) {
    CountFirst(summary, engine, names, lock);
  }
  --summarising_;
  return CountWaiting(engine, names, lock);
}

bool LocusQueue::CountWaiting(Engine& engine, const NameRule& names) {
  Lock lock(mutex_);
  return CountWaiting(engine, names, lock);
}

bool LocusQueue::CountWaiting(Engine& engine, const NameRule& names, Lock& lock) {
  for (int counted = 0; !counting_ && !halted_ && !line_.empty() && line_.front().summary;) {
    if (++counted > kMostCountedAtOnce) return true;
    CountFirst(*line_.front().summary, engine, names, lock);
  }
  Settle();
  return false;
}

// Never throws.
void LocusQueue::CountFirst(const LocusSummary& summary, Engine& engine, const NameRule& names,
                            Lock& lock) {
  Selected& first = line_.front();
  counting_ = true;
  const bool had_repeat = repeats_.count > 0;
  lock.unlock();
  absl::Status failure;
  bool leaves_line = false;
  bool is_repeat = false;
  uint64_t earlier_file = kNoFile;
  try {
    const absl::StatusOr<bool> counted = engine.Count(
        summary, {first.print, &names, first.piece ? &*first.piece : nullptr, first.bookmark});
    if (!counted.ok()) failure = At(first.place, counted.status());
    leaves_line = true;  // if the engine refuses it, it would again
    is_repeat = counted.value_or(false);
    if (is_repeat && !had_repeat) earlier_file = engine.ledger()->FirstFileOf(first.print);
  } catch (const std::bad_alloc&) {
    failure = absl::ResourceExhaustedError("");
  } catch (const std::exception&) {
    failure = absl::InternalError("");
  }
  const size_t bytes = first.summary ? WaitingBytes(first) : 0;
  if (leaves_line) {  // freed outside the lock
    first.locus = {};
    first.summary.reset();
  }
  lock.lock();
  counting_ = false;
  if (is_repeat && repeats_.count++ == 0) repeats_ = {1, std::move(first.place), earlier_file};
  if (leaves_line) {
    waiting_bytes_ -= bytes;
    line_.pop_front();
  }
  used_ += failure.ok();
  if (!failure.ok()) Halt(std::move(failure));
  moved_.notify_all();
}

void LocusQueue::Halt(absl::Status failure) {
  quota_ = 0;
  halted_ = true;
  failure_ = std::move(failure);
  moved_.notify_all();
}

// After a failure, and once no thread has a locus in hand, the line goes back to be dealt again.
void LocusQueue::Settle() {
  if (!halted_ || counting_ || summarising_ > 0) return;
  for (Selected& selected : line_) selected.summary.reset();
  wanted_.splice(wanted_.begin(), line_);
  waiting_bytes_ = 0;
  halted_ = false;
  moved_.notify_all();
}

void LocusQueue::Fail(absl::Status failure, const Selected* dealt) {
  const std::lock_guard lock(mutex_);
  summarising_ -= dealt != nullptr;
  Halt(std::move(failure));
  Settle();
}

void LocusQueue::HandOver(std::list<Selected>& into) {
  const std::lock_guard lock(mutex_);
  used_ += line_.size();
  summarising_ = 0;
  into.splice(into.end(), line_);
  Settle();
}

void LocusQueue::PutBack(std::list<Selected>& loci) {
  const std::lock_guard lock(mutex_);
  wanted_.splice(wanted_.begin(), loci);
}

void LocusQueue::NoteRepeat(const Selected& selected, const Ledger& ledger) {
  const std::lock_guard lock(mutex_);
  if (repeats_.count == 0) repeats_ = {0, selected.place, ledger.FirstFileOf(selected.print)};
  ++repeats_.count;
}

bool LocusQueue::uses_bookmark() const {
  const std::lock_guard lock(mutex_);
  return selection_.uses_bookmark();
}

std::pair<uint64_t, uint64_t> LocusQueue::FilesDoneAndTotal() const {
  const std::lock_guard lock(mutex_);
  return {selection_.files_done(), selection_.files_total()};
}

Record LocusQueue::Describe(uint64_t added) const {
  const ReadReport report = selection_.first_stream().Report();
  const std::lock_guard lock(mutex_);
  return selection_.Describe(report, added, repeats_.Describe(selection_.first_stream().inputs()));
}

}  // namespace farris
