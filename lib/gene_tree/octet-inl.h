// Eight floats at a time on every target, so that sums are in one order everywhere. Included once
// for each Highway target, hence the odd guard.
#if defined(FARRIS_GENE_TREE_OCTET_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef FARRIS_GENE_TREE_OCTET_INL_H_
#undef FARRIS_GENE_TREE_OCTET_INL_H_
#else
#define FARRIS_GENE_TREE_OCTET_INL_H_
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

constexpr size_t kOctet = 8;
using Octet = float __attribute__((vector_size(32), may_alias));
using OctetBits = int32_t __attribute__((vector_size(32)));

HWY_INLINE float SumOfOctet(const Octet& x) {
  return ((x[0] + x[4]) + (x[2] + x[6])) + ((x[1] + x[5]) + (x[3] + x[7]));
}

// 1 in the lanes whose bit is set, and 0 in the rest.
HWY_INLINE Octet FromBits(uint8_t bits) {
  alignas(Octet) static constexpr auto kByBits = [] {
    std::array<float, 256 * kOctet> table{};
    for (size_t i = 0; i < table.size(); ++i) table[i] = i / kOctet >> i % kOctet & 1;
    return table;
  }();
  return reinterpret_cast<const Octet*>(kByBits.data())[bits];
}

// Within an eighth of 1 / x, for x > 0: negating a float's bits negates its exponent.
HWY_INLINE Octet RoughInverse(const Octet& x) {
  return reinterpret_cast<Octet>(0x7f000000 - reinterpret_cast<OctetBits>(x));
}

// Near exp(-x) for x >= 0, and like it positive and falling; no maths library is involved.
HWY_INLINE Octet Decay(const Octet& x) { return 1 / (1 + x * (1 + x * (0.5F + x * (1.0F / 6)))); }

// The logarithm of a long product of positive numbers.
class LogProduct {
 public:
  // The factor's exponent is taken off first, so that one product need wait only for the last.
  HWY_INLINE void Times(const Octet& factor) {
    constexpr int kFactorsThatFit = 64;
    const auto bits = reinterpret_cast<OctetBits>(factor);
    exponent_ += bits >> 23;
    mantissa_ *= reinterpret_cast<Octet>((bits & 0x007fffff) | 0x3f800000);
    if (++factors_ % kFactorsThatFit == 0) Normalise();
  }
  HWY_INLINE Octet Log() const {
    constexpr int kExponentBias = 127;
    LogProduct own = *this;
    own.Normalise();
    const Octet z = (own.mantissa_ - 1) / (own.mantissa_ + 1), zz = z * z;
    return __builtin_convertvector(own.exponent_ - kExponentBias * factors_, Octet) * 0.69314718F +
           z * (2 + zz * (2.0F / 3 + zz * (0.4F + zz * (2.0F / 7))));
  }

 private:
  // Mantissas run from 1/sqrt(2) to sqrt(2), so that a product near 1 keeps its precision.
  HWY_INLINE void Normalise() {
    const auto bits = reinterpret_cast<OctetBits>(mantissa_);
    const OctetBits exponent = (bits - 0x3f3504f3) >> 23;
    exponent_ += exponent;
    mantissa_ = reinterpret_cast<Octet>(bits - exponent * (1 << 23));
  }

  Octet mantissa_ = Octet{} + 1;
  OctetBits exponent_{};
  int factors_ = 0;
};

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
