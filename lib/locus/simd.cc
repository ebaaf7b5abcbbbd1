#include "lib/locus/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lib/locus/simd.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Dispatched like the kernels, so that it names the target that they really use.
HWY_BEFORE_NAMESPACE();
namespace farris::HWY_NAMESPACE {
const char* TargetInUse() { return hwy::TargetName(HWY_TARGET); }
}  // namespace farris::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace farris {
HWY_EXPORT(TargetInUse);
const char* SimdTarget() { return HWY_DYNAMIC_DISPATCH(TargetInUse)(); }
}  // namespace farris
#endif
