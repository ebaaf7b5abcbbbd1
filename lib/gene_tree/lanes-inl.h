// As many octets of sites as the target's vectors hold. Sums over sites are still taken an octet at
// a time, so they are the same on every target. Included once for each of those, hence the odd
// guard.
#if defined(FARRIS_GENE_TREE_LANES_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef FARRIS_GENE_TREE_LANES_INL_H_
#undef FARRIS_GENE_TREE_LANES_INL_H_
#else
#define FARRIS_GENE_TREE_LANES_INL_H_
#endif

#include <hwy/highway.h>

#include <cstdint>

#include "lib/gene_tree/octet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

#if HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX3

constexpr size_t kOctetsInLanes = 2;
using SiteLanes = float __attribute__((vector_size(64), may_alias));

// As FromBits, with a byte for each octet.
HWY_INLINE SiteLanes LanesFromBits(const uint8_t* bits) {
  return _mm512_maskz_mov_ps(bits[0] | bits[1] << 8, _mm512_set1_ps(1));
}

HWY_INLINE Octet OctetOf(const SiteLanes& lanes, size_t which) {
  return which == 0 ? _mm512_castps512_ps256(lanes) : _mm512_extractf32x8_ps(lanes, 1);
}

HWY_INLINE SiteLanes RoughInverse(const SiteLanes& x) {
  using Bits = int32_t __attribute__((vector_size(64)));
  return reinterpret_cast<SiteLanes>(0x7f000000 - reinterpret_cast<Bits>(x));
}

// Gives each lane the value of its octet's class.
class LaneClasses {
 public:
  HWY_INLINE explicit LaneClasses(const uint8_t* of_octets)
      : classes_(_mm512_mask_set1_epi32(_mm512_set1_epi32(of_octets[0]), 0xFF00, of_octets[1])) {}
  HWY_INLINE SiteLanes Pick(const Octet& by_class) const {
    return _mm512_permutexvar_ps(classes_, _mm512_castps256_ps512(by_class));
  }

 private:
  __m512i classes_;
};

// Gives each lane the entry that its byte names, in the table of its octet's class.
HWY_INLINE SiteLanes LookUp(const Octet* by_class, const uint8_t* classes, const uint8_t* entries) {
  const __m512i in_second_table = _mm512_maskz_set1_epi32(0xFF00, 16);
  return _mm512_permutex2var_ps(
      _mm512_castps256_ps512(by_class[classes[0]]),
      _mm512_maskz_cvtepu8_epi32(0xFFFF, _mm_loadu_epi8(entries)) | in_second_table,
      _mm512_castps256_ps512(by_class[classes[1]]));
}

#else

constexpr size_t kOctetsInLanes = 1;
using SiteLanes = Octet;

HWY_INLINE SiteLanes LanesFromBits(const uint8_t* bits) { return FromBits(*bits); }
HWY_INLINE Octet OctetOf(const SiteLanes& lanes, size_t /*which*/) { return lanes; }

class LaneClasses {
 public:
  HWY_INLINE explicit LaneClasses(const uint8_t* of_octets) : class_(*of_octets) {}
  HWY_INLINE float Pick(const Octet& by_class) const { return by_class[class_]; }

 private:
  uint8_t class_;
};

HWY_INLINE SiteLanes LookUp(const Octet* by_class, const uint8_t* classes, const uint8_t* entries) {
#if HWY_ARCH_X86_64 && HWY_TARGET == HWY_AVX2
  return _mm256_permutevar8x32_ps(by_class[*classes],
                                  _mm256_cvtepu8_epi32(_mm_loadu_si64(entries)));
#else
  Octet found{};
  for (size_t lane = 0; lane < kOctet; ++lane) found[lane] = by_class[*classes][entries[lane]];
  return found;
#endif
}

#endif

constexpr bool kLookUpIsQuick = HWY_ARCH_X86_64 && HWY_TARGET <= HWY_AVX2;

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
