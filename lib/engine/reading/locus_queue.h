// Deals a reader's loci out to its threads, in rounds of an exact number.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <list>
#include <mutex>
#include <utility>

#include "lib/engine/reading/selection.h"

namespace farris {

// Thread-safe. Loci are dealt in the order of the input, so which ones a round holds does not
// depend on the threads. A stream's lock is taken before ours, never after.
class LocusQueue {
 public:
  LocusQueue(const Engine& engine, const std::vector<std::string>& paths, Settings settings)
      : selection_(engine, paths, std::move(settings)) {}

  // A round lasts until `quota` loci are dealt, the input ends, or something stops it.
  void Open(uint64_t quota);
  // What stopped the last round, if that has not been reported.
  absl::Status TakeStop();
  void Cancel();
  // Waits until every locus dealt is accounted for, or for `patience`. Returns whether they are.
  bool AwaitClose(std::chrono::milliseconds patience);
  struct Round {
    uint64_t used = 0;
    bool finished = false;
  };
  // Of a closed round. Fails with what stopped it, if no locus was used.
  absl::StatusOr<Round> Outcome();

  bool AwaitOpen();  // false once shut
  void Shut();

  enum class Step { kGoOn, kWaiting, kClosed };
  enum class Role { kCaller, kHelper };  // a round of one locus is the caller's alone
  // Appends one locus to `held`, or none.
  Step Deal(std::chrono::milliseconds patience, std::list<Selected>& held, Role role);
  // Accounts for loci that were dealt: those still in `held` go back, to be dealt again.
  void Account(uint64_t used, uint64_t dropped, std::list<Selected>& held, absl::Status failure);

  NameRule names() const { return selection_.first_stream().names(); }
  std::pair<uint64_t, uint64_t> FilesDoneAndTotal() const;
  Record Describe(uint64_t added) const;

 private:
  bool IsOpenTo(Role role) const { return quota_ && (helped_ || role == Role::kCaller); }
  absl::Status TakeStopLocked();
  void EndOf(const LocusStream* stream);

  mutable std::mutex mutex_;
  std::condition_variable opened_;
  std::condition_variable accounted_;
  Selection selection_;
  std::list<Selected> returned_;
  uint64_t quota_ = 0;  // 0 while no round is open
  uint64_t held_count_ = 0;
  uint64_t used_ = 0;
  absl::Status fault_;    // of the input; it closes the round
  absl::Status failure_;  // of a thread, such as running out of memory
  bool helped_ = false;
  bool cancelled_ = false;
  bool ended_ = false;
  bool shut_ = false;
};

}  // namespace farris
