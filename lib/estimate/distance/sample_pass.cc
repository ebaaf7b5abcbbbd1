#include "lib/estimate/distance/sample_pass.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <future>
#include <vector>

#include "absl/cleanup/cleanup.h"
#include "lib/base/pairs.h"
#include "lib/base/signals.h"

namespace farris {
namespace {

constexpr uint64_t kPairsWorthAThread = 200'000;  // a few milliseconds
constexpr int kMostParts = 8;                     // each has scratch for every pair of taxa
constexpr std::chrono::milliseconds kWaitBetweenReports(40);

}  // namespace

SamplePass::SamplePass(const Sample& sample, int threads, const Progress& progress)
    : sample_(sample), progress_(progress) {
  uint64_t pairs = 0;
  for (const SampledLocus& locus : sample) pairs += PairCount(locus.taxa.size());
  parts_ = std::clamp<uint64_t>(pairs / kPairsWorthAThread, 1, std::min(threads, kMostParts));
}

absl::Status SamplePass::Run(const std::function<void(int, const SampledLocus&)>& visit) const {
  std::atomic<uint64_t> done = 0;
  std::atomic<bool> stop = false;
  const auto report = [&] { return Report(progress_, done, sample_.size()); };
  const auto run_part = [&](int part) -> absl::Status {
    for (const SampledLocus& locus : sample_) {
      if (stop || BlockOf(locus) % parts_ != part) continue;
      if (part == 0) FARRIS_TRY(report());
      visit(part, locus);
      ++done;
    }
    return absl::OkStatus();
  };
  std::vector<std::future<absl::Status>> helpers;
  helpers.reserve(parts_ - 1);
  const absl::Cleanup stop_helpers = [&] { stop = true; };
  for (int part = 1; part < parts_; ++part) {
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
