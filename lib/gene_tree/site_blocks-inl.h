// How the likelihood lays out the sites of a locus, and what its two models share. Included once
// for each Highway target, hence the odd guard.
#if defined(FARRIS_GENE_TREE_SITE_BLOCKS_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef FARRIS_GENE_TREE_SITE_BLOCKS_INL_H_
#undef FARRIS_GENE_TREE_SITE_BLOCKS_INL_H_
#else
#define FARRIS_GENE_TREE_SITE_BLOCKS_INL_H_
#endif

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "lib/gene_tree/lanes-inl.h"
#include "lib/gene_tree/site_model.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// Variable sites lie class by class, in whole octets. After them comes a lane for each letter,
// which stands for all the constant sites that have it. A block is one SiteLanes.
template <Alphabet kOwnAlphabet>
class SiteBlocks {
 public:
  static constexpr Alphabet kAlphabet = kOwnAlphabet;
  static constexpr size_t kConstantOctets = (kLetters<kAlphabet> + kOctet - 1) / kOctet;

  // `class_of` is scratch, and must last as long as this.
  SiteBlocks(const SiteRates& rates, const Changes& changes, std::vector<uint8_t>& class_of) {
    class_of.clear();
    for (int i = 0; i < kRateClasses; ++i)
      class_of.insert(class_of.end(), (changes.class_sites[i] + kOctet - 1) / kOctet, i);
    variable_octets_ = class_of.size();
    blocks_ = (variable_octets_ + kConstantOctets + kOctetsInLanes - 1) / kOctetsInLanes;
    class_of.resize(blocks_ * kOctetsInLanes, kRateClasses);
    class_of_ = class_of.data();
    for (size_t i = 0; i < kOctet; ++i) rate_[i] = rates.rate[i];
    for (size_t letter = 0; letter < kLetters<kAlphabet>; ++letter)
      constant_[letter / kOctet][letter % kOctet] = changes.constant[letter];
  }

  size_t blocks() const { return blocks_; }
  size_t variable_octets() const { return variable_octets_; }

 protected:
  const Octet& rate() const { return rate_; }  // by class
  const uint8_t* OctetClasses(size_t block) const { return class_of_ + block * kOctetsInLanes; }
  HWY_INLINE LaneClasses ClassesOf(size_t block) const { return LaneClasses(OctetClasses(block)); }

  // Gives each octet of of_block(way, block) in turn to variable(way, octet), or to
  // constant(way, octet, the number of sites that each lane stands for).
  template <size_t kWays, typename OfBlock, typename Variable, typename Constant>
  HWY_INLINE void ForEachOctet(OfBlock of_block, Variable variable, Constant constant) const {
    const size_t all_variable = variable_octets_ / kOctetsInLanes;
    for (size_t block = 0; block < all_variable; ++block) {
#pragma GCC unroll 3
      for (size_t way = 0; way < kWays; ++way) {
        const SiteLanes lanes = of_block(way, block);
#pragma GCC unroll 2
        for (size_t i = 0; i < kOctetsInLanes; ++i) variable(way, OctetOf(lanes, i));
      }
    }
    for (size_t block = all_variable; block < blocks_; ++block) {
#pragma GCC unroll 3
      for (size_t way = 0; way < kWays; ++way) {
        const SiteLanes lanes = of_block(way, block);
        for (size_t i = 0, octet = block * kOctetsInLanes; i < kOctetsInLanes; ++i, ++octet) {
          if (octet < variable_octets_) {
            variable(way, OctetOf(lanes, i));
          } else if (octet < variable_octets_ + kConstantOctets) {
            constant(way, OctetOf(lanes, i), constant_[octet - variable_octets_]);
          }
        }
      }
    }
  }

  // One step towards each best length, given how fast the sites' log likelihoods fall with it. The
  // likelihood is near n log t - c t, so the step is in ratio.
  template <size_t kWays, typename Falls>
  HWY_INLINE void StepBy(Falls falls_of_block, std::span<float, kWays> lengths) const {
    constexpr float kShortest = 1e-4F, kLongest = 2;
    Octet slope[kWays] = {}, information[kWays] = {};
    ForEachOctet<kWays>(
        falls_of_block,
        [&](size_t way, Octet falls) HWY_ATTR {
          slope[way] -= falls;
          information[way] += falls * falls;
        },
        [&](size_t way, Octet falls, Octet sites) HWY_ATTR {
          slope[way] -= falls * sites;
          information[way] += falls * sites * falls;
        });
#pragma GCC unroll 3
    for (size_t way = 0; way < kWays; ++way) {
      const float length = lengths[way];
      const float ratio =
          SumOfOctet(slope[way]) / ((SumOfOctet(information[way]) + 1e-6F) * length);
      lengths[way] =
          std::clamp(ratio < 0 ? length / (1 - ratio) : length * std::min(1 + ratio, 8.0F),
                     kShortest, kLongest);
    }
  }

  // The sums of the logarithms of the sites' likelihoods, for the three resolutions of an edge.
  template <typename Likelihoods>
  HWY_INLINE std::array<float, 3> SumLogs(Likelihoods likelihoods_of_block) const {
    std::array<LogProduct, 3> of_variable;
    Octet of_constant[3] = {};
    ForEachOctet<3>(
        likelihoods_of_block,
        [&](size_t way, Octet likelihoods) HWY_ATTR { of_variable[way].Times(likelihoods); },
        [&](size_t way, Octet likelihoods, Octet sites) HWY_ATTR {
          LogProduct own;
          own.Times(likelihoods);
          of_constant[way] += own.Log() * sites;
        });
    const auto sum = [&](size_t way)
                         HWY_ATTR { return SumOfOctet(of_variable[way].Log() + of_constant[way]); };
    return {sum(0), sum(1), sum(2)};
  }

 private:
  Octet rate_{};
  Octet constant_[kConstantOctets] = {};
  const uint8_t* class_of_;  // by octet
  size_t variable_octets_;
  size_t blocks_;
};

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
