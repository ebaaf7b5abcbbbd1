#include "lib/engine/pipeline/pipeline.h"

#include <algorithm>
#include <new>
#include <utility>

#include "lib/base/signals.h"
#include "lib/base/status.h"

namespace farris {
namespace {

// Counting a locus is a third of its cost and is the caller's alone, so more would only wait.
constexpr int kMostThreads = 32;
constexpr size_t kSlotsPerThread = 8, kMostSlots = 32;
// While one thread is at a long locus, the others go on until this much waits behind it.
constexpr size_t kMostBegunBytes = size_t{16} << 20;
// A long file is read on before its jobs run out, to keep the other threads busy meanwhile.
constexpr size_t kEnoughRawJobs = 96, kEnoughRawBytes = size_t{2} << 20;

template <typename Work>
absl::StatusCode CodeOfFailure(Work work) noexcept {
  try {
    work();
    return absl::StatusCode::kOk;
  } catch (const std::bad_alloc&) {
    return absl::StatusCode::kResourceExhausted;
  } catch (...) {
    return absl::StatusCode::kInternal;
  }
}

}  // namespace

Pipeline::Pipeline(const std::vector<Input>& inputs, Open open, Prepare prepare, int threads)
    : inputs_(inputs),
      open_(std::move(open)),
      prepare_(std::move(prepare)),
      threads_(std::clamp(threads, 1, kMostThreads)),
      most_helpers_(threads_ - 1) {}

Pipeline::~Pipeline() { Close(); }

void Pipeline::Close() {
  {
    const MutexLock lock(mutex_);
    shut_ = true;
  }
  work_waits_.notify_all();
  for (std::thread& helper : helpers_) helper.join();
  helpers_.clear();
  most_helpers_ = 0;
  caller_ = {};
}

Pipeline::Step Pipeline::Next(Clock::time_point deadline, std::list<Job>& into) {
  const MutexLock lock(mutex_);
  for (bool has_tried = false; !TakeFirst(into); has_tried = true) {
    if (slots_.empty() && next_input_ == inputs_.size()) return Step::kEnd;
    if (has_tried && Clock::now() >= deadline) return Step::kWaiting;
    if (!ReadFirst(caller_, deadline) && !PrepareAhead(caller_) && !ReadAhead(caller_)) {
      work_done_.wait_until(mutex_, deadline);
    }
  }
  if (!resting_) work_waits_.notify_one();
  return Step::kJob;
}

bool Pipeline::TakeFirst(std::list<Job>& into) {
  for (; !slots_.empty(); slots_.pop_front()) {
    Slot& slot = slots_.front();
    if (!slot.begun.empty()) {
      if (slot.begun.front().busy) return false;
      --begun_jobs_;
      begun_bytes_ -= slot.begun.front().Memory();
      into.splice(into.end(), slot.begun, slot.begun.begin());
    } else if (!slot.raw.empty()) {
      into.splice(into.end(), slot.raw, slot.raw.begin());
    } else if (slot.failure != absl::StatusCode::kOk) {
      const bool is_memory = slot.failure == absl::StatusCode::kResourceExhausted;
      const absl::Status fault(slot.failure, is_memory ? "out of memory" : "internal error");
      const Place place{NameInMessages(inputs_[slot.input])};
      into.emplace_back(Entry{.fault = At(place, fault), .place = place, .input = slot.input});
      slot.failure = absl::StatusCode::kOk;
    } else if (slot.done) {
      continue;
    } else {
      return false;
    }
    return true;
  }
  return false;
}

void Pipeline::PutBack(std::list<Job>& jobs) {
  const MutexLock lock(mutex_);
  slots_.emplace_front(Slot{.done = true}).raw.swap(jobs);
}

bool Pipeline::HasRoom() const { return begun_bytes_ < kMostBegunBytes || begun_jobs_ < threads_; }

bool Pipeline::ReadFirst(Scratch& scratch, Clock::time_point deadline) {
  if (slots_.empty() && next_input_ < inputs_.size()) {
    slots_.push_back({.input = next_input_});
    ++next_input_;
  }
  if (slots_.empty() || slots_.front().busy || slots_.front().done) return false;
  Slot& slot = slots_.front();
  if (slot.raw.size() >= kEnoughRawJobs ||
      (!slot.raw.empty() && slot.raw.size() * slot.raw.back().Memory() >= kEnoughRawBytes)) {
    return false;
  }
  const bool has_other_work = !slot.raw.empty() || (&scratch == &caller_ && !slot.begun.empty());
  Read(slot, scratch, has_other_work ? Clock::time_point() : deadline);
  return true;
}

bool Pipeline::ReadAhead(Scratch& scratch) {
  if (next_input_ == inputs_.size() || inputs_[next_input_].path == "-" || !HasRoom() ||
      slots_.size() >= std::min(kSlotsPerThread * threads_, kMostSlots)) {
    return false;
  }
  slots_.push_back({.input = next_input_});
  ++next_input_;
  Read(slots_.back(), scratch, Clock::time_point());
  return true;
}

void Pipeline::Read(Slot& slot, Scratch& scratch, Clock::time_point deadline) {
  slot.busy = true;
  mutex_.unlock();
  std::list<Job> jobs;
  const absl::StatusCode failure = CodeOfFailure([&] {
    if (!slot.source) {
      slot.workspace =
          scratch.workspace ? std::move(scratch.workspace) : std::make_unique<Workspace>();
      slot.source = open_(slot.input, *slot.workspace);
    }
    std::vector<Entry> entries;
    if (slot.source) slot.source->Read(deadline, entries);
    for (Entry& entry : entries) jobs.emplace_back(std::move(entry));
  });
  const bool done = failure != absl::StatusCode::kOk || !slot.source || slot.source->done();
  if (done) {
    slot.source.reset();
    if (failure != absl::StatusCode::kOk) slot.workspace.reset();
    scratch.workspace = std::move(slot.workspace);
  }
  mutex_.lock();
  slot.busy = false;
  slot.done = done;
  slot.failure = failure;
  if (jobs.size() > 2) work_waits_.notify_all();
  slot.raw.splice(slot.raw.end(), jobs);
  work_done_.notify_one();
}

bool Pipeline::PrepareAhead(Scratch& scratch) {
  const auto slot =
      std::ranges::find_if(slots_, [](const Slot& each) { return !each.raw.empty(); });
  if (slot == slots_.end() || !HasRoom() ||
      scratch.thread >= Summariser::MostAtOnce(std::max(slot->raw.front().Rows(), expected_rows_)))
    return false;
  slot->begun.splice(slot->begun.end(), slot->raw, slot->raw.begin());
  Job& job = slot->begun.back();
  job.busy = true;
  ++begun_jobs_;
  mutex_.unlock();
  CodeOfFailure([&] { prepare_(job, scratch.summariser); });
  mutex_.lock();
  job.busy = false;
  begun_bytes_ += job.Memory();
  work_done_.notify_one();
  return true;
}

void Pipeline::RunHelper(Scratch& scratch) {
  const MutexLock lock(mutex_);
  while (!shut_) {
    bool worked = false;
    try {
      if (!resting_) worked = ReadFirst(scratch, Clock::now() + kPatience);
      if (!resting_) worked = PrepareAhead(scratch) || worked || ReadAhead(scratch);
    } catch (const std::bad_alloc&) {
      worked = false;  // there was no memory for a slot; the caller will try
    }
    if (!worked && !shut_) work_waits_.wait(mutex_);
  }
}

void Pipeline::Help() {
  if (threads_ == 1) return;
  if (const MutexLock lock(mutex_); std::exchange(resting_, false)) work_waits_.notify_all();
  if (helpers_.size() == most_helpers_) return;
  const SignalsBlocked blocked;
  try {
    for (const size_t wanted = std::min(2 * helpers_.size() + 1, most_helpers_);
         helpers_.size() < wanted;) {
      auto scratch = std::make_unique<Scratch>();
      scratch->thread = helpers_.size() + 1;
      helpers_.emplace_back([this, scratch = std::move(scratch)] { RunHelper(*scratch); });
    }
  } catch (const std::exception&) {
    most_helpers_ = helpers_.size();  // no more threads are to be had; the result is the same
  }
}

void Pipeline::Rest() {
  const MutexLock lock(mutex_);
  resting_ = true;
}

}  // namespace farris
