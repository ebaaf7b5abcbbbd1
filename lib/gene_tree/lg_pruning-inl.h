// Felsenstein's pruning under LG, with the members that Pruning has for DNA. Included once for each
// Highway target, hence the odd guard.
#if defined(FARRIS_GENE_TREE_LG_PRUNING_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef FARRIS_GENE_TREE_LG_PRUNING_INL_H_
#undef FARRIS_GENE_TREE_LG_PRUNING_INL_H_
#else
#define FARRIS_GENE_TREE_LG_PRUNING_INL_H_
#endif

#include <array>
#include <span>

#include "lib/gene_tree/lg_model.h"
#include "lib/gene_tree/site_blocks-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

class LgPruning : public SiteBlocks<Alphabet::kProtein> {
 public:
  static constexpr size_t kModes = LgModel::kModes;
  static constexpr bool kLooksUpLeaves = false;

  struct Partial {
    SiteLanes of[kResidues];
  };
  using Sent = const Partial*;
  struct Modes {
    SiteLanes of[kModes];
  };
  // Across one edge, a site's likelihood is `same` less the share of each mode that has decayed.
  struct EdgeTerms {
    SiteLanes same;
    Modes modes;
  };
  struct LeafSide {
    const uint8_t* sets;
    size_t plane_bytes;

    HWY_INLINE void Load(size_t i, Partial& to) const {
      for (size_t residue = 0; residue < kResidues; ++residue)
        to.of[residue] = LanesFromBits(sets + residue * plane_bytes + i * kOctetsInLanes);
    }
  };
  struct ForkSide {
    const Partial* left;
    const Partial* right;

    HWY_INLINE void Load(size_t i, Partial& to) const {
      for (size_t residue = 0; residue < kResidues; ++residue)
        to.of[residue] = left[i].of[residue] * right[i].of[residue];
    }
  };

  using SiteBlocks::SiteBlocks;

  template <typename Side>
  void Send(Side side, float length, Partial* HWY_RESTRICT out) const {
    const ByClass decayed = DecayedOver(length);
    for (size_t i = 0; i < blocks(); ++i) {
      const LaneClasses classes = ClassesOf(i);
      Partial own, lost;
      Modes modes;
      side.Load(i, own);
      Multiply(model_.to_modes, own.of, modes.of);
      for (size_t k = 0; k < kModes; ++k) modes.of[k] *= classes.Pick(decayed.of[k]);
      Multiply(model_.from_modes, modes.of, lost.of);
      SiteLanes sum{};
      for (const SiteLanes& of_residue : own.of) sum += of_residue;
      const SiteLanes scale = RoughInverse(sum);  // so that nothing underflows
      for (size_t residue = 0; residue < kResidues; ++residue)
        out[i].of[residue] = (own.of[residue] - lost.of[residue]) * scale;
    }
  }

  template <typename Far>
  void Join(ForkSide near, Far far, EdgeTerms* HWY_RESTRICT out) const {
    for (size_t i = 0; i < blocks(); ++i) {
      Partial u, v;
      Modes of_u, of_v;
      near.Load(i, u);
      far.Load(i, v);
      Multiply(model_.to_modes, u.of, of_u.of);
      Multiply(model_.to_modes, v.of, of_v.of);
      SiteLanes same{};
      for (size_t residue = 0; residue < kResidues; ++residue)
        same += model_.frequency[residue] * u.of[residue] * v.of[residue];
      out[i].same = same;
      for (size_t k = 0; k < kModes; ++k) out[i].modes.of[k] = of_u.of[k] * of_v.of[k];
    }
  }

  void StepAtLeaf(ForkSide near, LeafSide far, EdgeTerms* scratch,
                  std::span<float, 1> length) const {
    Join(near, far, scratch);
    Step(scratch, length);
  }

  void StepThreeWays(Sent a, Sent b, Sent c, const Partial* d, EdgeTerms* out,
                     std::span<float, 3> lengths) const {
    Join({a, b}, ForkSide{c, d}, out);
    Join({a, c}, ForkSide{b, d}, out + blocks());
    Join({b, c}, ForkSide{a, d}, out + 2 * blocks());
    Step(out, lengths);
  }

  template <size_t kWays>
  void Step(const EdgeTerms* terms, std::span<float, kWays> lengths) const {
    std::array<ByClass, kWays> decayed, fall;
    for (size_t way = 0; way < kWays; ++way) {
      decayed[way] = DecayedOver(lengths[way]);
      for (size_t k = 0; k < kModes; ++k)
        fall[way].of[k] = (1 - decayed[way].of[k]) * rate() * model_.decay[k];
    }
    const auto falls = [&](size_t way, size_t i) HWY_ATTR {
      const EdgeTerms& site = terms[way * blocks() + i];
      return Sum(site, fall[way], i) / (site.same - Sum(site, decayed[way], i));
    };
    StepBy(falls, lengths);
  }

  std::array<float, 3> LogLikelihoods(const EdgeTerms* terms,
                                      const std::array<float, 3>& lengths) const {
    const std::array decayed = {DecayedOver(lengths[0]), DecayedOver(lengths[1]),
                                DecayedOver(lengths[2])};
    return SumLogs([&](size_t way, size_t i) HWY_ATTR {
      const EdgeTerms& site = terms[way * blocks() + i];
      return site.same - Sum(site, decayed[way], i);
    });
  }

 private:
  struct ByClass {
    Octet of[kModes];
  };

  // Ten sums at a time fit the registers, and do not wait for one another.
  template <size_t kRows, size_t kColumns>
  static HWY_INLINE void Multiply(const std::array<std::array<float, kColumns>, kRows>& matrix,
                                  const SiteLanes* HWY_RESTRICT in, SiteLanes* HWY_RESTRICT out) {
    constexpr size_t kAtOnce = 10;
    for (const size_t first : {size_t{0}, kRows - kAtOnce}) {
      SiteLanes sums[kAtOnce] = {};
      for (size_t column = 0; column < kColumns; ++column) {
#pragma GCC unroll 10
        for (size_t row = 0; row < kAtOnce; ++row)
          sums[row] += matrix[first + row][column] * in[column];
      }
#pragma GCC unroll 10
      for (size_t row = 0; row < kAtOnce; ++row) out[first + row] = sums[row];
    }
  }

  // 1 - exp(-x), by rate class: a series for an eighth of x, which is then doubled three times.
  HWY_INLINE ByClass DecayedOver(float length) const {
    ByClass decayed;
    for (size_t k = 0; k < kModes; ++k) {
      const Octet x = rate() * (model_.decay[k] * length * 0.125F);
      const Octet grown = x * (1 + x * (0.5F + x * (1.0F / 6)));
      Octet share = grown / (1 + grown);
      for (int doubling = 0; doubling < 3; ++doubling) share *= 2 - share;
      decayed.of[k] = share;
    }
    return decayed;
  }

  HWY_INLINE SiteLanes Sum(const EdgeTerms& terms, const ByClass& by_class, size_t block) const {
    const LaneClasses classes = ClassesOf(block);
    SiteLanes sum{};
    for (size_t k = 0; k < kModes; ++k) sum += classes.Pick(by_class.of[k]) * terms.modes.of[k];
    return sum;
  }

  const LgModel& model_ = LgModel::Get();
};

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
