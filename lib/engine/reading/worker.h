// One thread's share of a reader's work: take a locus, summarise it, and pass it on to be counted.
#pragma once

#include <chrono>

#include "lib/engine/engine.h"
#include "lib/engine/reading/locus_queue.h"

namespace farris {

// How long a thread waits for input before it looks round, and how often progress is reported.
constexpr std::chrono::milliseconds kPatience(40);

class Worker {
 public:
  Worker(LocusQueue& queue, LocusQueue::Role role) : queue_(queue), role_(role) {}

  // Does the next piece of work. Returns false when the round has closed, and this thread has no
  // more to do in it. A failure, running out of memory included, goes to the queue and closes the
  // round.
  bool Work(Engine& engine) noexcept;

 private:
  LocusQueue& queue_;
  LocusQueue::Role role_;
  Summariser summariser_;
  NameRule names_;
  bool must_count_ = false;  // loci wait whose turn has come, and no other thread will see to them
};

}  // namespace farris
