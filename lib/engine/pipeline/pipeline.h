// Gives the entries of many inputs to one caller, in order, while other threads work ahead.
//
// The helpers only give the caller a head start: they read later files, and prepare later jobs.
// Every decision is the caller's, taken in the order of the input, so none depends on the threads.
#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <list>
#include <memory>
#include <thread>
#include <vector>

#include "lib/base/mutex.h"
#include "lib/engine/pipeline/job.h"
#include "lib/io/discover/inputs.h"
#include "lib/io/entry.h"
#include "lib/stats/summary.h"

namespace farris {

// How long a thread waits for input before it looks round, and how often progress is reported.
constexpr std::chrono::milliseconds kPatience(40);

class Pipeline {
 public:
  // Both are called on any thread. `Open` gives null for an input that is to be passed over.
  // `Prepare` must leave a job fit to be prepared again: if it throws, that is left to the caller.
  using Open = std::function<std::unique_ptr<EntrySource>(size_t input, Workspace&)>;
  using Prepare = std::function<void(Job&, Summariser&)>;
  // `inputs` must outlive this. `threads` includes the caller's.
  Pipeline(const std::vector<Input>& inputs, Open open, Prepare prepare, int threads);
  ~Pipeline();

  enum class Step { kJob, kWaiting, kEnd };
  // Moves the next job to the end of `into`, prepared or not, unless a pipe is silent or a long
  // file unfinished at `deadline`. A source that throws gives a fault in place of its other jobs.
  Step Next(Clock::time_point deadline, std::list<Job>& into) ABSL_LOCKS_EXCLUDED(mutex_);
  // Makes `jobs` the next ones again.
  void PutBack(std::list<Job>& jobs) ABSL_LOCKS_EXCLUDED(mutex_);

  // Sets the helpers to work. Each call doubles them, so that a small input does not pay for many.
  void Help() ABSL_LOCKS_EXCLUDED(mutex_);
  void Rest() ABSL_LOCKS_EXCLUDED(mutex_);
  // Ends the helpers, and frees every thread's scratch, which is gigabytes with many taxa.
  void Close() ABSL_LOCKS_EXCLUDED(mutex_);
  // For jobs that get their rows only as they are prepared.
  void ExpectRows(size_t rows) { expected_rows_ = rows; }  // before Help
  bool has_threads() const { return !helpers_.empty(); }
  Summariser& callers_summariser() { return caller_.summariser; }

 private:
  // An input that has been begun, and whose jobs have not all been taken.
  struct Slot {
    size_t input = 0;
    std::list<Job> begun = {};  // prepared, or being prepared
    std::list<Job> raw = {};    // those after them
    bool done = false;
    absl::StatusCode failure = absl::StatusCode::kOk;
    bool busy = false;  // a thread is reading, and owns these two:
    std::unique_ptr<Workspace> workspace = nullptr;
    std::unique_ptr<EntrySource> source = nullptr;
  };
  // One thread's own memory.
  struct Scratch {
    size_t thread = 0;  // the caller's is 0
    Summariser summariser;
    std::unique_ptr<Workspace> workspace;
  };

  bool TakeFirst(std::list<Job>& into) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  bool HasRoom() const ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  // Each of these three does a piece of work with the lock let go, or returns false.
  bool ReadFirst(Scratch& scratch, Clock::time_point deadline)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  bool ReadAhead(Scratch& scratch) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  bool PrepareAhead(Scratch& scratch) ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void Read(Slot& slot, Scratch& scratch, Clock::time_point deadline)
      ABSL_EXCLUSIVE_LOCKS_REQUIRED(mutex_);
  void RunHelper(Scratch& scratch) ABSL_LOCKS_EXCLUDED(mutex_);

  const std::vector<Input>& inputs_;
  const Open open_;
  const Prepare prepare_;
  const size_t threads_;
  size_t expected_rows_ = 0;

  // The caller's alone.
  Scratch caller_;
  std::vector<std::thread> helpers_;
  size_t most_helpers_;

  Mutex mutex_;
  std::condition_variable_any work_waits_;
  std::condition_variable_any work_done_;
  std::list<Slot> slots_ ABSL_GUARDED_BY(mutex_);  // in the order of the inputs
  size_t next_input_ ABSL_GUARDED_BY(mutex_) = 0;
  size_t begun_jobs_ ABSL_GUARDED_BY(mutex_) = 0;
  size_t begun_bytes_ ABSL_GUARDED_BY(mutex_) = 0;
  bool resting_ ABSL_GUARDED_BY(mutex_) = true;
  bool shut_ ABSL_GUARDED_BY(mutex_) = false;
};

}  // namespace farris
