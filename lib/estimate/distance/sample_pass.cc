#include "lib/estimate/distance/sample_pass.h"

#include <algorithm>

#include "lib/base/pairs.h"
#include "lib/base/parallel.h"

namespace farris {
namespace {

constexpr uint64_t kPairsWorthAThread = 200'000;  // a few milliseconds
constexpr int kMostParts = 8;                     // each has scratch for every pair of taxa

}  // namespace

SamplePass::SamplePass(const Sample& sample, int threads, const Progress& progress)
    : sample_(sample), progress_(progress) {
  uint64_t pairs = 0;
  for (const SampledLocus& locus : sample) pairs += PairCount(locus.taxa.size());
  parts_ = std::clamp<uint64_t>(pairs / kPairsWorthAThread, 1, std::min(threads, kMostParts));
}

absl::Status SamplePass::Run(const std::function<void(int, const SampledLocus&)>& visit) const {
  return VisitInParts(
      sample_.size(), parts_, [&](size_t at) { return BlockOf(sample_[at]); },
      [&](int part, size_t at) { visit(part, sample_[at]); }, progress_);
}

}  // namespace farris
