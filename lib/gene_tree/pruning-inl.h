// Felsenstein's pruning on blocks of sites. Included once for each Highway target, hence the guard.
#if defined(FARRIS_GENE_TREE_PRUNING_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef FARRIS_GENE_TREE_PRUNING_INL_H_
#undef FARRIS_GENE_TREE_PRUNING_INL_H_
#else
#define FARRIS_GENE_TREE_PRUNING_INL_H_
#endif

#include <array>
#include <span>
#include <vector>

#include "lib/gene_tree/site_blocks-inl.h"
#include "lib/gene_tree/site_model.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

// For DNA, under F84.
class Pruning : public SiteBlocks<Alphabet::kDna> {
 public:
  // Most of the time goes in waiting for memory, and half of all that is sent is from leaves. A
  // leaf sends one of five things for each class of site, so those are looked up and not stored.
  static constexpr bool kLooksUpLeaves = kLookUpIsQuick;

  // For a block of sites, the likelihood of one side of a node given its base. Any scale will do.
  struct Partial {
    SiteLanes a, g, c, t;
  };

  // What a leaf sends, by class and then by the site's code. The codes lie after it, a byte a site.
  struct LeafTable {
    Octet a[kOctet], g[kOctet], c[kOctet], t[kOctet];
  };
  // What a subtree sends.
  struct Sent {
    const void* start;
    bool is_table = false;  // or else a Partial for each block
  };

  // The two ways to have a side's partials: from a leaf's bits, or from what two subtrees send.
  struct LeafSide {
    const uint8_t* sets;
    size_t plane_bytes;
  };
  struct ForkSide {
    Sent left, right;
  };

  // Across one edge, a site's likelihood is apart + kept * exp(-within r t) + classed * exp(-across
  // r t).
  struct EdgeTerms {
    SiteLanes apart, kept, classed;
  };

  Pruning(const SiteModel& model, const Changes& changes, std::vector<uint8_t>& class_of)
      : SiteBlocks(model, changes, class_of), model_(model) {}

  // What `side` sends along an edge.
  template <typename Side>
  void Send(Side side, float length, Partial* HWY_RESTRICT out) const {
    const Edge edge = EdgeOf(length);
    for (size_t i = 0, end = blocks(); i < end; ++i)
      out[i] = edge.Pass(Load(side, i), ClassesOf(i));
  }

  // A site's code is the place of its base, or 1 + 2 + 3 if it may be any.
  static void WriteCodes(LeafSide leaf, LeafTable* table) {
    namespace hn = hwy::HWY_NAMESPACE;
    const hn::ScalableTag<uint8_t> d;
    auto* const codes = reinterpret_cast<uint8_t*>(table + 1);
    for (size_t site = 0; site < leaf.plane_bytes * 8; site += hn::Lanes(d)) {
      auto code = hn::Zero(d);
      for (uint8_t base = 1; base < kBases; ++base) {
        const auto has = hn::LoadMaskBits(d, leaf.sets + base * leaf.plane_bytes + site / 8);
        code = hn::Add(code, hn::IfThenElseZero(has, hn::Set(d, base)));
      }
      hn::StoreU(code, d, codes + site);
    }
  }
  void Tabulate(float length, LeafTable* HWY_RESTRICT table) const {
    constexpr uint8_t kSetsByCode[] = {0xF1, 0xF1, 0xF2, 0xF2, 0xF4, 0xF4, 0xF8, 0xF8};
    constexpr uint8_t kClasses[] = {0, 1, 2, 3, 4, 5, 6, 7};
    const Edge edge = EdgeOf(length);
    for (size_t first = 0; first < kOctet; first += kOctetsInLanes) {
      const Partial sent =
          edge.Pass(Load(LeafSide{kSetsByCode, 2}, 0), LaneClasses(kClasses + first));
      for (size_t i = 0; i < kOctetsInLanes; ++i) {
        table->a[first + i] = OctetOf(sent.a, i);
        table->g[first + i] = OctetOf(sent.g, i);
        table->c[first + i] = OctetOf(sent.c, i);
        table->t[first + i] = OctetOf(sent.t, i);
      }
    }
  }

  // One step towards the best length of a leaf's edge.
  HWY_FLATTEN void StepAtLeaf(ForkSide near, LeafSide far, EdgeTerms* /*scratch*/,
                              std::span<float, 1> length) const {
    const std::array frequency = model_.frequency;
    StepOver(
        [&](size_t /*way*/, size_t i) HWY_ATTR {
          const auto [pa, pg, pc, pt] = frequency;
          const float per_purine = 1 / (pa + pg), per_pyrimidine = 1 / (pc + pt);
          const Partial u = Load(near, i), v = Load(far, i);
          const SiteLanes ua = pa * u.a, ug = pg * u.g, uc = pc * u.c, ut = pt * u.t;
          const SiteLanes same_base = (ua * v.a + ug * v.g) + (uc * v.c + ut * v.t);
          const SiteLanes ur = ua + ug, uy = uc + ut, vr = pa * v.a + pg * v.g,
                          vy = pc * v.c + pt * v.t;
          return TermsOf(same_base, ur * vr * per_purine + uy * vy * per_pyrimidine,
                         (ur + uy) * (vr + vy));
        },
        length);
  }

  // One step for each of AB|CD, AC|BD and BC|AD. It leaves their terms in `out`, each `blocks()`
  // long. Taking the three together lets the processor overlap their divisions.
  HWY_FLATTEN void StepThreeWays(Sent a, Sent b, Sent c, const Partial* d,
                                 EdgeTerms* HWY_RESTRICT out, std::span<float, 3> lengths) const {
    const std::array frequency = model_.frequency;
    std::array<EdgeTerms, 3> own{};
    StepOver(
        [&, end = blocks()](size_t way, size_t i) HWY_ATTR {
          if (way == 0) own = ThreeWays(Load(a, i), Load(b, i), Load(c, i), d[i], frequency);
          return out[way * end + i] = own[way];
        },
        lengths);
  }

  // A further step, from one way's terms.
  HWY_FLATTEN void Step(const EdgeTerms* terms, std::span<float, 1> length) const {
    StepOver([=](size_t /*way*/, size_t i) HWY_ATTR -> const EdgeTerms& { return terms[i]; },
             length);
  }

  // Of the three resolutions of an edge, up to a term that is the same for all.
  std::array<float, 3> LogLikelihoods(const EdgeTerms* terms,
                                      const std::array<float, 3>& lengths) const {
    const std::array chance = {ChancesOver(lengths[0]), ChancesOver(lengths[1]),
                               ChancesOver(lengths[2])};
    return SumLogs([&](size_t way, size_t i) HWY_ATTR {
      const EdgeTerms& site = terms[way * blocks() + i];
      return site.apart + chance[way].Of(site, ClassesOf(i));
    });
  }

 private:
  // By rate class, the factors of an edge's terms.
  struct Chances {
    Octet classed, kept;

    HWY_INLINE SiteLanes Of(const EdgeTerms& terms, const LaneClasses& classes) const {
      return classes.Pick(classed) * terms.classed + classes.Pick(kept) * terms.kept;
    }
  };
  // Over the two purines, or the two pyrimidines: the base's frequency times the subtrees'
  // partials.
  struct Products {
    SiteLanes ab, cd, ac, bd, bc, ad, all;
  };

  // By rate class, the chances of what becomes of a base along an edge.
  struct Edge {
    std::array<float, kBases> frequency;
    Octet kept, to_purine, to_pyrimidine, anywhere;

    HWY_INLINE Partial Pass(const Partial& p, const LaneClasses& k) const {
      const auto [pa, pg, pc, pt] = frequency;
      const SiteLanes purine = pa * p.a + pg * p.g, pyrimidine = pc * p.c + pt * p.t;
      const SiteLanes sum = purine + pyrimidine, shuffled = sum * k.Pick(anywhere);
      const SiteLanes scale = RoughInverse(sum);  // so that nothing underflows
      const SiteLanes own = scale * k.Pick(kept);
      const SiteLanes r = (purine * k.Pick(to_purine) + shuffled) * scale,
                      y = (pyrimidine * k.Pick(to_pyrimidine) + shuffled) * scale;
      return {own * p.a + r, own * p.g + r, own * p.c + y, own * p.t + y};
    }
  };

  HWY_INLINE Chances ChancesOver(float length) const {
    return {Decay(rate() * (model_.across * length)), Decay(rate() * (model_.within * length))};
  }
  HWY_INLINE Edge EdgeOf(float length) const {
    const auto [pa, pg, pc, pt] = model_.frequency;
    const auto [classed, kept] = ChancesOver(length);
    return {model_.frequency, kept, (classed - kept) / (pa + pg), (classed - kept) / (pc + pt),
            1 - classed};
  }

  static HWY_INLINE Partial Load(LeafSide leaf, size_t i) {
    const auto [sets, plane] = leaf;
    const uint8_t* const bits = sets + i * kOctetsInLanes;
    return {LanesFromBits(bits), LanesFromBits(bits + plane), LanesFromBits(bits + 2 * plane),
            LanesFromBits(bits + 3 * plane)};
  }
  HWY_INLINE Partial Load(Sent sent, size_t i) const {
    if (!kLooksUpLeaves || !sent.is_table) {
      const Partial& stored = static_cast<const Partial*>(sent.start)[i];
      return {stored.a, stored.g, stored.c, stored.t};
    }
    const auto* const table = static_cast<const LeafTable*>(sent.start);
    const uint8_t* const classes = OctetClasses(i);
    const uint8_t* const codes =
        reinterpret_cast<const uint8_t*>(table + 1) + i * kOctetsInLanes * kOctet;
    return {LookUp(table->a, classes, codes), LookUp(table->g, classes, codes),
            LookUp(table->c, classes, codes), LookUp(table->t, classes, codes)};
  }
  HWY_INLINE Partial Load(ForkSide fork, size_t i) const {
    const Partial left = Load(fork.left, i), right = Load(fork.right, i);
    return {left.a * right.a, left.g * right.g, left.c * right.c, left.t * right.t};
  }

  // Calls terms_of(way, block) for each way of a block in turn.
  template <typename Terms, size_t kWays>
  HWY_INLINE void StepOver(Terms terms_of, std::span<float, kWays> lengths) const {
    std::array<Chances, kWays> chance, fall;
    for (size_t way = 0; way < kWays; ++way) {
      chance[way] = ChancesOver(lengths[way]);
      fall[way] = {chance[way].classed * rate() * model_.across,
                   chance[way].kept * rate() * model_.within};
    }
    const auto falls = [&](size_t way, size_t i) HWY_ATTR {
      const LaneClasses classes = ClassesOf(i);
      // Not a copy: GCC makes that in halves, and a load of the whole then waits for both.
      const EdgeTerms& site = terms_of(way, i);
      return fall[way].Of(site, classes) / (site.apart + chance[way].Of(site, classes));
    };
    StepBy(falls, lengths);
  }

  // The three share the chance that both ends of the edge have the same base.
  static HWY_INLINE std::array<EdgeTerms, 3> ThreeWays(const Partial& a, const Partial& b,
                                                       const Partial& c, const Partial& d,
                                                       const std::array<float, kBases>& frequency) {
    const auto [pa, pg, pc, pt] = frequency;
    const float per_purine = 1 / (pa + pg), per_pyrimidine = 1 / (pc + pt);
    const Products r = SumProducts<&Partial::a, &Partial::g>(a, b, c, d, pa, pg);
    const Products y = SumProducts<&Partial::c, &Partial::t>(a, b, c, d, pc, pt);
    const SiteLanes same_base = r.all + y.all;
    const auto terms = [&](SiteLanes Products::*u, SiteLanes Products::*v) HWY_ATTR {
      return TermsOf(same_base, r.*u * r.*v * per_purine + y.*u * y.*v * per_pyrimidine,
                     (r.*u + y.*u) * (r.*v + y.*v));
    };
    return {terms(&Products::ab, &Products::cd), terms(&Products::ac, &Products::bd),
            terms(&Products::bc, &Products::ad)};
  }

  template <SiteLanes Partial::*kX, SiteLanes Partial::*kY>
  static HWY_INLINE Products SumProducts(const Partial& a, const Partial& b, const Partial& c,
                                         const Partial& d, float px, float py) {
    const SiteLanes ax = px * a.*kX, ay = py * a.*kY, bx = px * b.*kX, by = py * b.*kY;
    const SiteLanes abx = ax * b.*kX, aby = ay * b.*kY, cdx = c.*kX * d.*kX, cdy = c.*kY * d.*kY;
    return {abx + aby,
            px * cdx + py * cdy,
            ax * c.*kX + ay * c.*kY,
            bx * d.*kX + by * d.*kY,
            bx * c.*kX + by * c.*kY,
            ax * d.*kX + ay * d.*kY,
            abx * cdx + aby * cdy};
  }

  static HWY_INLINE EdgeTerms TermsOf(const SiteLanes& same_base, const SiteLanes& same_class,
                                      const SiteLanes& any) {
    constexpr float kRoundingRoom = 1 + 1e-6F;  // so that no likelihood rounds to 0
    return {any * kRoundingRoom, same_base - same_class, same_class - any};
  }

  const SiteModel& model_;
};

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
