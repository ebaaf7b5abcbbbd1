// Felsenstein's pruning on octets of sites. Included once for each Highway target, hence the guard.
#if defined(FARRIS_GENE_TREE_PRUNING_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef FARRIS_GENE_TREE_PRUNING_INL_H_
#undef FARRIS_GENE_TREE_PRUNING_INL_H_
#else
#define FARRIS_GENE_TREE_PRUNING_INL_H_
#endif

#include <algorithm>
#include <array>

#include "lib/gene_tree/octet-inl.h"
#include "lib/gene_tree/site_model.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// For eight sites, the likelihood of one side of a node given its base. Any scale will do.
struct Partial {
  Octet a, g, c, t;
};

// The two ways to have a side's partials: from a leaf's bits, or from what two subtrees send.
struct LeafSide {
  const uint8_t* sets;
  size_t plane_bytes;

  HWY_INLINE Partial operator[](size_t i) const {
    return {FromBits(sets[i]), FromBits(sets[plane_bytes + i]), FromBits(sets[2 * plane_bytes + i]),
            FromBits(sets[3 * plane_bytes + i])};
  }
};
struct ForkSide {
  const Partial* left;
  const Partial* right;

  HWY_INLINE Partial operator[](size_t i) const {
    return {left[i].a * right[i].a, left[i].g * right[i].g, left[i].c * right[i].c,
            left[i].t * right[i].t};
  }
};

// Across one edge, a site's likelihood is apart + kept * exp(-within r t) + classed * exp(-across r
// t).
struct EdgeTerms {
  Octet apart, kept, classed;
};

// Sites lie class by class, in whole octets. The last octet stands for all the constant sites.
class Pruning {
 public:
  static constexpr float kShortest = 1e-4F, kLongest = 2;

  Pruning(const SiteModel& model, const Changes& changes) : model_(model) {
    for (int i = 0; i < kRateClasses; ++i) {
      start_[i + 1] = start_[i] + (changes.class_sites[i] + kOctet - 1) / kOctet;
    }
    start_.back() = start_[kRateClasses] + 1;
    for (size_t i = 0; i < kOctet; ++i) rate_[i] = model.rate[i];
    for (size_t base = 0; base < kBases; ++base) constant_[base] = changes.constant[base];
  }

  size_t octets() const { return start_.back(); }

  // What `side` sends along an edge.
  template <typename Side>
  void Send(Side side, float length, Partial* HWY_RESTRICT out) const {
    const auto [pa, pg, pc, pt] = model_.frequency;
    const Octet classed = Decay(rate_ * (model_.across * length)),
                kept = Decay(rate_ * (model_.within * length));
    const Octet to_purine = (classed - kept) / (pa + pg),
                to_pyrimidine = (classed - kept) / (pc + pt);
    for (size_t k = 0; k < kOctet; ++k) {
      const float stay = kept[k], anywhere = 1 - classed[k], purine_step = to_purine[k],
                  pyrimidine_step = to_pyrimidine[k];
      for (size_t i = start_[k], end = start_[k + 1]; i < end; ++i) {
        const Partial p = side[i];
        const Octet purine = pa * p.a + pg * p.g, pyrimidine = pc * p.c + pt * p.t;
        const Octet scale = 1 / (purine + pyrimidine), own = scale * stay;
        const Octet r = purine * purine_step * scale + anywhere,
                    y = pyrimidine * pyrimidine_step * scale + anywhere;
        out[i] = {own * p.a + r, own * p.g + r, own * p.c + y, own * p.t + y};
      }
    }
  }

  template <typename Side>
  void Join(ForkSide near, Side far, EdgeTerms* HWY_RESTRICT out) const {
    const auto [pa, pg, pc, pt] = model_.frequency;
    const float per_purine = 1 / (pa + pg), per_pyrimidine = 1 / (pc + pt);
    for (size_t i = 0, end = octets(); i < end; ++i) {
      const Partial u = near[i], v = far[i];
      const Octet ua = pa * u.a, ug = pg * u.g, uc = pc * u.c, ut = pt * u.t;
      const Octet same_base = (ua * v.a + ug * v.g) + (uc * v.c + ut * v.t);
      const Octet ur = ua + ug, uy = uc + ut, vr = pa * v.a + pg * v.g, vy = pc * v.c + pt * v.t;
      const Octet same_class = ur * vr * per_purine + uy * vy * per_pyrimidine;
      const Octet any = (ur + uy) * (vr + vy);
      out[i] = {any * kRoundingRoom, same_base - same_class, same_class - any};
    }
  }

  // One step towards the best length. The likelihood is near n log t - c t, so the step is in
  // ratio.
  float Step(const EdgeTerms* terms, float length) const {
    const Octet classed = Decay(rate_ * (model_.across * length)),
                kept = Decay(rate_ * (model_.within * length));
    const Octet classed_fall = classed * rate_ * model_.across,
                kept_fall = kept * rate_ * model_.within;
    Octet slope{}, information{};
    for (size_t k = 0; k < kOctet; ++k) {
      const float c = classed[k], e = kept[k], dc = classed_fall[k], de = kept_fall[k];
      for (size_t i = start_[k], end = start_[k + 1]; i < end; ++i) {
        const Octet fall = (dc * terms[i].classed + de * terms[i].kept) /
                           (terms[i].apart + c * terms[i].classed + e * terms[i].kept);
        const Octet weighted = k == kRateClasses ? fall * constant_ : fall;
        slope -= weighted;
        information += weighted * fall;
      }
    }
    const float ratio = SumOfOctet(slope) / ((SumOfOctet(information) + 1e-6F) * length);
    return std::clamp(ratio < 0 ? length / (1 - ratio) : length * std::min(1 + ratio, 8.0F),
                      kShortest, kLongest);
  }

  // Up to a term that is the same for the three resolutions of an edge.
  float LogLikelihood(const EdgeTerms* terms, float length) const {
    const Octet classed = Decay(rate_ * (model_.across * length)),
                kept = Decay(rate_ * (model_.within * length));
    const auto site = [&](size_t k, size_t i) HWY_ATTR {
      return terms[i].apart + classed[k] * terms[i].classed + kept[k] * terms[i].kept;
    };
    LogProduct variable, constant;
    for (size_t k = 0; k < kRateClasses; ++k) {
      for (size_t i = start_[k], end = start_[k + 1]; i < end; ++i) variable.Times(site(k, i));
    }
    constant.Times(site(kRateClasses, octets() - 1));
    return SumOfOctet(variable.Log() + constant.Log() * constant_);
  }

 private:
  static constexpr float kRoundingRoom = 1 + 1e-6F;  // so that no likelihood rounds to 0

  const SiteModel& model_;
  std::array<size_t, kRateClasses + 2> start_{};
  Octet rate_{};      // by class
  Octet constant_{};  // the number of sites that each lane of the last octet stands for
};

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
