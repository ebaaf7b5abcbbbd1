// One thread's share of a reader's work: take a locus, summarise it, count it.
#pragma once

#include <chrono>
#include <cstdint>
#include <list>

#include "lib/engine/engine.h"
#include "lib/engine/intake.h"

namespace farris {

// How long a thread waits for input before it looks round, and how often progress is reported.
constexpr std::chrono::milliseconds kPatience(40);

class Lane {
 public:
  Lane(Intake& intake, Intake::Role role) : intake_(intake), role_(role) {}

  // Does the next piece of work. Returns false when the round has closed, with every locus
  // accounted for. A failure, running out of memory included, goes to the intake and closes the
  // round.
  bool Work(Engine& engine) noexcept;

 private:
  absl::Status Count(Engine& engine, bool wait);
  void Account(absl::Status failure);

  Intake& intake_;
  Intake::Role role_;
  Summariser summariser_;
  NameRule names_;
  // Rather than sleep on the engine's lock, which costs more than a small locus, a lane keeps a few
  // summaries and tries again after the next.
  std::list<Selected> hand_;
  uint64_t used_ = 0;
  uint64_t dropped_ = 0;
  bool starved_ = false;
};

}  // namespace farris
