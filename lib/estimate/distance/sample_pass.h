// One pass over the reservoir's loci, shared among threads.
#pragma once

#include <functional>

#include "lib/base/progress.h"
#include "lib/locus/sample.h"

namespace farris {

class SamplePass {
 public:
  // All the loci of a block go to one part, in order, so sums by block do not depend on threads.
  static constexpr int kBlocks = 64;
  static int BlockOf(const SampledLocus& locus) { return locus.block_key % kBlocks; }

  // A small sample gets fewer threads than are allowed.
  SamplePass(const Sample& sample, int threads, const Progress& progress);

  int parts() const { return parts_; }
  // Parts run at once. Progress is reported on the calling thread, which takes part 0.
  absl::Status Run(const std::function<void(int part, const SampledLocus&)>& visit) const;

 private:
  const Sample& sample_;
  const Progress& progress_;
  int parts_;
};

}  // namespace farris
