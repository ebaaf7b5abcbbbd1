#include "lib/estimate/quartet/quartet_support.h"

#include <algorithm>
#include <cmath>

#include "lib/base/probability.h"

namespace farris {
namespace {

double AllVotes(const QuartetSums::Block& block) {
  return (block.votes[0] + block.votes[1] + block.votes[2]) / QuartetSums::kUnit;
}

// Of the sum over loci of the votes, each pairing's times its weight in `contrast`.
struct VoteSum {
  VoteSum(const QuartetSums& sums, std::array<double, 3> contrast) {
    const auto of = [&](const QuartetSums::Block& block) {
      const auto& [first, second, third] = block.votes;
      return (contrast[0] * first + contrast[1] * second + contrast[2] * third) /
             QuartetSums::kUnit;
    };
    const QuartetSums::Block total = sums.Total();
    votes = AllVotes(total);
    value = of(total);
    for (const QuartetSums::Block& block : sums.blocks) {
      if (block.loci == 0) continue;
      ++blocks;
      variance += std::pow(of(block) - value * AllVotes(block) / votes, 2);
    }
    variance *= blocks / std::max(blocks - 1.0, 1.0);
  }

  double value = 0, variance = 0, votes = 0;
  int blocks = 0;
};

}  // namespace

VoteMargin::VoteMargin(const QuartetSums& sums, int pairing, int rival) {
  std::array<double, 3> contrast{};
  contrast[pairing] = 1;
  contrast[rival] = -1;
  const VoteSum sum(sums, contrast);
  blocks = sum.blocks;
  if (blocks == 0) return;
  lead = sum.value / sum.votes;
  // Votes that all agree have no variance, so one more is supposed that does not.
  z = sum.value / std::sqrt(sum.variance + 1);
}

Resolutions WeighByVotes(const QuartetSums& sums) {
  Resolutions result;
  for (int pairing = 0; pairing < 3; ++pairing) {
    std::array<double, 3> contrast = {-1.0 / 3, -1.0 / 3, -1.0 / 3};
    contrast[pairing] += 1;
    const VoteSum sum(sums, contrast);
    result.support[pairing] = 1.0 / 3;
    if (sum.blocks == 0) continue;
    result.score[pairing] = sum.value / sum.votes;
    result.error[pairing] = std::sqrt(sum.variance) / sum.votes;
    if (sum.blocks == 1) continue;
    const double z = std::min(VoteMargin(sums, pairing, (pairing + 1) % 3).z,
                              VoteMargin(sums, pairing, (pairing + 2) % 3).z);
    if (pairing == 0) result.z = z;
    const double all_by_chance = 2 / (2 + std::pow(3.0, sum.blocks));
    result.support[pairing] = std::min(StudentCdf(z, sum.blocks - 1), 1 - all_by_chance);
  }
  return result;
}

Concordance::Concordance(const QuartetSums& sums) {
  const QuartetSums::Block total = sums.Total();
  loci = total.loci;
  if (loci == 0) return;
  const double votes = AllVotes(total);
  for (int pairing = 0; pairing < 3; ++pairing) {
    shares[pairing] = total.votes[pairing] / QuartetSums::kUnit / votes;
  }
  // A branch of length t is in a share 1 - 2/3 exp(-t) of gene trees (Pamilo and Nei 1988). One
  // more vote against it keeps the length finite where all agree.
  const double own = shares[0] * votes / (votes + 1);
  coalescent_length = std::max(0.0, -std::log(1.5 * (1 - own)));
}

}  // namespace farris
