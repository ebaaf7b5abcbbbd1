#include "bindings/cli/terminal/progress.h"

#include <algorithm>
#include <utility>

#include "bindings/cli/signals.h"
#include "bindings/cli/terminal/console.h"
#include "bindings/cli/terminal/text.h"

namespace farris::cli {

constexpr double kSecondsBetweenLines = 0.1;

Progress::Progress(api::Options& options) : shown_(ProgressIsShown()) {
  options.SetProgress(Report, this);
}

Progress::~Progress() { ClearProgress(); }

uint64_t Progress::Reading(int64_t loci_so_far) {
  stage_ = Stage::kReading;
  if (!shown_) return 0;
  loci_ = loci_so_far;
  const bool quick = Now() - std::exchange(stretch_start_, Now()) < kSecondsBetweenLines;
  stretch_ = std::clamp<uint64_t>(quick ? 2 * stretch_ : stretch_ / 2, 1, 4096);
  return stretch_;
}

int32_t Progress::Report(void* self, uint64_t done, uint64_t total) {
  try {
    static_cast<Progress*>(self)->Show(done, total);
  } catch (const std::bad_alloc&) {  // it must not cross the C ABI
    return 1;
  }
  return StopSignal();
}

void Progress::Show(uint64_t done, uint64_t total) {
  if (!shown_ || Now() - last_shown_ < kSecondsBetweenLines) return;
  last_shown_ = Now();
  const std::string time = Fixed(last_shown_ - start_, 0) + " s";
  if (stage_ == Stage::kEstimating) return ShowProgress("farris: estimating the tree, " + time);
  std::string line = "farris: reading, ";
  if (loci_ >= 0) line += Loci(loci_) + ", ";
  if (loci_ >= 0 && total > 1) line += std::to_string(100 * done / total) + "% of the files, ";
  ShowProgress(line + time);
}

}  // namespace farris::cli
