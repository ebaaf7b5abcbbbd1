// The progress line, and the way that a signal cancels a long call.
#pragma once

#include <cstdint>

#include "bindings/cli/clock.h"
#include "bindings/cpp/farris.hpp"

namespace farris::cli {

class Progress {
 public:
  // Attaches itself to `options`, which must not be used after it has gone.
  explicit Progress(api::Options& options);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  // Before each stretch of reading. Returns how many loci to read before calling again, or 0 for
  // any number, since the library tells only of files.
  uint64_t Reading(int64_t loci_so_far);
  void Estimating() { stage_ = Stage::kEstimating; }

 private:
  enum class Stage { kReading, kEstimating };
  static int32_t Report(void* self, uint64_t done, uint64_t total);
  void Show(uint64_t done, uint64_t total);

  const bool shown_;
  const double start_ = Now();
  double last_shown_ = start_;
  Stage stage_ = Stage::kReading;
  int64_t loci_ = -1;
  uint64_t stretch_ = 1;
  double stretch_start_ = 0;
};

}  // namespace farris::cli
