// Population counts in vectors. Included once for each Highway target, hence the odd guard.
#if defined(FARRIS_LOCUS_POPCOUNT_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef FARRIS_LOCUS_POPCOUNT_INL_H_
#undef FARRIS_LOCUS_POPCOUNT_INL_H_
#else
#define FARRIS_LOCUS_POPCOUNT_INL_H_
#endif

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using WordTag = hn::CappedTag<uint64_t, 8>;
using WordVec = hn::Vec<WordTag>;

// A counter counts the set bits of each lane. It may count by bytes, so it holds this many adds.
constexpr size_t kMostCountedWords = 30;

HWY_INLINE WordVec ZeroCounts() { return hn::Zero(WordTag()); }

#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_AVX3_DL
HWY_INLINE WordVec CountBits(WordVec counter, WordVec bits) {
  return hn::Add(counter, hn::PopulationCount(bits));
}
HWY_INLINE WordVec Total(WordVec counter) { return counter; }
#else
HWY_INLINE WordVec CountBits(WordVec counter, WordVec bits) {
  const hn::Repartition<uint8_t, WordTag> bytes;
  return hn::Add(counter, hn::BitCast(WordTag(), hn::PopulationCount(hn::BitCast(bytes, bits))));
}
HWY_INLINE WordVec Total(WordVec counter) {
  return hn::SumsOf8(hn::BitCast(hn::Repartition<uint8_t, WordTag>(), counter));
}
#endif

}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
