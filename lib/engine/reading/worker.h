// One thread's share of a reader's work: take a locus, summarise it, count it.
#pragma once

#include <chrono>
#include <cstdint>
#include <list>

#include "lib/engine/engine.h"
#include "lib/engine/reading/locus_queue.h"

namespace farris {

// How long a thread waits for input before it looks round, and how often progress is reported.
constexpr std::chrono::milliseconds kPatience(40);

class Worker {
 public:
  Worker(LocusQueue& queue, LocusQueue::Role role) : queue_(queue), role_(role) {}

  // Does the next piece of work. Returns false when the round has closed, with every locus
  // accounted for. A failure, running out of memory included, goes to the queue and closes the
  // round.
  bool Work(Engine& engine) noexcept;

 private:
  absl::Status Count(Engine& engine, bool wait);
  void Account(absl::Status failure);

  LocusQueue& queue_;
  LocusQueue::Role role_;
  Summariser summariser_;
  NameRule names_;
  // Rather than sleep on the engine's lock, which costs more than a small locus, a worker keeps a
  // few summaries and tries again after the next.
  std::list<Selected> held_;
  uint64_t used_ = 0;
  uint64_t dropped_ = 0;
  bool starved_ = false;
};

}  // namespace farris
