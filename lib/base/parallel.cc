#include "lib/base/parallel.h"

#include <atomic>
#include <chrono>
#include <future>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "lib/base/signals.h"

namespace farris {

absl::Status VisitInParts(size_t items, int parts, absl::FunctionRef<uint64_t(size_t)> block_of,
                          absl::FunctionRef<void(int, size_t)> visit, const Progress& progress) {
  constexpr std::chrono::milliseconds kWaitBetweenReports(40);
  // A report may cost more than an item, as it does in Python.
  const size_t items_between_reports = items / 4096 + 1;
  std::atomic<uint64_t> done = 0;
  std::atomic<bool> stop = false;
  const auto report = [&] { return Report(progress, done, items); };
  const auto run_part = [&](int part) -> absl::Status {
    size_t unreported = 0;
    for (size_t item = 0; item < items && !stop; ++item) {
      if (parts > 1 && static_cast<int>(block_of(item) % parts) != part) continue;
      if (part == 0 && unreported == 0) FARRIS_TRY(report());
      visit(part, item);
      if (++unreported < items_between_reports) continue;
      done += unreported;
      unreported = 0;
    }
    return absl::OkStatus();
  };
  std::vector<std::future<absl::Status>> helpers;
  helpers.reserve(parts - 1);
  const absl::Cleanup stop_helpers = [&] { stop = true; };
  for (int part = 1; part < parts; ++part) {
    const SignalsBlocked blocked;
    // If there is no thread to be had, the part is deferred to this one.
    helpers.push_back(std::async(std::launch::async | std::launch::deferred, run_part, part));
  }
  FARRIS_TRY(run_part(0));
  for (std::future<absl::Status>& helper : helpers) {
    while (helper.wait_for(kWaitBetweenReports) == std::future_status::timeout) {
      FARRIS_TRY(report());
    }
    FARRIS_TRY(helper.get());
  }
  return absl::OkStatus();
}

}  // namespace farris
