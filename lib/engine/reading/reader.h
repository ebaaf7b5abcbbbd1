// A reader carries loci from files and pipes into an engine, as many at a time as its caller asks
// for, on several threads.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include "lib/engine/engine.h"
#include "lib/engine/reading/locus_queue.h"
#include "lib/engine/reading/until_stable.h"
#include "lib/engine/reading/worker.h"

namespace farris {

// For one caller at a time, who works as one of the threads. The others rest between calls.
class Reader {
 public:
  static absl::StatusOr<std::unique_ptr<Reader>> Make(std::shared_ptr<Engine> engine,
                                                      const std::vector<std::string>& paths,
                                                      const Options& options);
  Reader(std::shared_ptr<Engine> engine, const std::vector<std::string>& paths, Settings settings,
         Progress progress);
  ~Reader();

  // Adds `limit` loci, or all for 0. If it adds some and is then stopped, the next call says why.
  absl::StatusOr<LocusQueue::Round> Feed(uint64_t limit);
  // Hands a locus over instead; nothing at the end.
  absl::StatusOr<std::optional<Selected>> Next();
  bool has_threads() const { return !helpers_.empty(); }
  Record Describe() const;

  // Adds every locus or none. `before_adding` gets the report while there is still time to fail.
  static absl::Status AddAll(const std::shared_ptr<Engine>& engine,
                             const std::vector<std::string>& paths, const Options& options,
                             const std::function<void(Record)>& before_adding);

 private:
  absl::StatusOr<LocusQueue::Round> FeedRound(uint64_t limit);
  absl::Status Begin(uint64_t quota);
  absl::Status Take(
      std::list<Selected>& into);  // appends the next locus, unless the input has ended
  bool GoesOn();                   // reports progress
  bool ProgressIsDue() const;
  void StartMoreHelpers();

  std::shared_ptr<Engine> engine_;
  size_t most_helpers_;
  const Progress progress_;
  LocusQueue queue_;
  Worker worker_;  // the caller's
  std::vector<std::thread> helpers_;
  std::chrono::steady_clock::time_point reported_;
  uint64_t added_ = 0;
  std::optional<UntilStable> until_stable_;
  Ledger handed_over_;  // to notice repeats among the loci that no engine counts
};

}  // namespace farris
