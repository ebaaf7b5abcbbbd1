// Deals a reader's loci out to its threads, and has the engine count them in the order of the
// input.
//
// Threads summarise loci side by side, and finish in any order. But a locus is counted only after
// all those before it, so a state saved at any moment holds the start of the input and nothing
// else. Resuming relies on that (resumed_files.h).
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <list>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "lib/engine/reading/repeats.h"
#include "lib/engine/reading/selection.h"

namespace farris {

// Thread-safe. Work goes in rounds of an exact number of loci, whatever the threads. A stream's
// lock is taken before ours, never after, and ours is never held while the engine counts.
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

  enum class Step { kGoOn, kClosed };
  enum class Role { kCaller, kHelper };  // a round of one locus is the caller's alone
  // May set `dealt`, which the thread must then pass to Submit, Fail or HandOver.
  Step Deal(std::chrono::milliseconds patience, Role role, Selected*& dealt);
  // Counts the locus if its turn has come, and else keeps a copy of the summary; then goes on as
  // CountWaiting. If it throws, the locus is still the thread's.
  bool Submit(Selected& dealt, const LocusSummary& summary, Engine& engine, const NameRule& names);
  // Counts some of the loci whose turn has come. Returns whether the thread must call it again.
  bool CountWaiting(Engine& engine, const NameRule& names);
  // Closes the round. The loci not yet counted will be dealt again in the next.
  void Fail(absl::Status failure, const Selected* dealt);
  // Gives away the one locus of a round, uncounted; PutBack undoes it.
  void HandOver(std::list<Selected>& into);
  void PutBack(std::list<Selected>& loci);
  // For a locus that was handed over, and repeats one in `ledger`.
  void NoteRepeat(const Selected& selected, const Ledger& ledger);

  NameRule names() const { return selection_.first_stream().names(); }
  bool uses_bookmark() const;
  std::pair<uint64_t, uint64_t> FilesDoneAndTotal() const;
  Record Describe(uint64_t added) const;

 private:
  using Lock = std::unique_lock<std::mutex>;

  bool IsOpenTo(Role role) const { return quota_ && (helped_ || role == Role::kCaller); }
  absl::Status TakeStopLocked();
  Selected* DealWanted();
  void EndOf(const LocusStream* stream);
  bool CountWaiting(Engine& engine, const NameRule& names, Lock& lock);
  void CountFirst(const LocusSummary& summary, Engine& engine, const NameRule& names, Lock& lock);
  void Halt(absl::Status failure);
  void Settle();

  mutable std::mutex mutex_;
  std::condition_variable opened_;
  std::condition_variable moved_;  // a locus has left the line
  Selection selection_;
  Repeats repeats_;
  std::list<Selected> wanted_;  // to be dealt, in order
  std::list<Selected> line_;    // dealt and not yet counted, in order
  size_t waiting_bytes_ = 0;    // of the loci in line that have their summaries
  uint64_t summarising_ = 0;    // the loci in line that have not
  uint64_t quota_ = 0;          // 0 while no round is open
  uint64_t used_ = 0;
  absl::Status fault_;     // of the input; it closes the round
  absl::Status failure_;   // of a thread, such as running out of memory
  bool counting_ = false;  // a thread has the first locus in line with the engine
  bool halted_ = false;    // by a failure: nothing more in line may be counted
  bool helped_ = false;
  bool cancelled_ = false;
  bool ended_ = false;
  bool shut_ = false;
};

}  // namespace farris
