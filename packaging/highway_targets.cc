// Tells Highway which instructions an x86 processor has, so that its shared library is not needed.
//
// Highway is nearly all headers. Its library spends milliseconds timing the clock whenever it is
// loaded, is packaged only in shared form, and would bring a shared libstdc++ into `make dist`. The
// compiler can tell all that farris asks of it, so those two functions are defined here.
//
// Both are declared in the public hwy/targets.h, but are Highway's to define. The one other way is
// to compile Highway's own source, which neither Debian nor conda-forge supplies to an offline
// build. If their form changes, this fails to compile or link.
#ifdef __x86_64__

#include <cpuid.h>
#include <hwy/targets.h>

#include <cstdint>

namespace hwy {

// The features are those of each HWY_TARGET_STR in hwy/ops/set_macros-inl.h. The compiler's test
// also checks that the system saves the wider registers.
int64_t SupportedTargets() {
  int64_t targets = HWY_STATIC_TARGET;
#define HAS __builtin_cpu_supports
  __builtin_cpu_init();
  // Not every compiler has names for these two.
  unsigned a = 0, b = 0, c = 0, d = 0;
  const bool has_f16c = __get_cpuid(1, &a, &b, &c, &d) && (c & bit_F16C);
  const bool has_vaes = __get_cpuid_count(7, 0, &a, &b, &c, &d) && (c & bit_VAES);
  if (!(HAS("ssse3") && HAS("sse4.1") && HAS("sse4.2") && HAS("pclmul") && HAS("aes"))) {
    return targets;
  }
  targets |= HWY_SSE4;
  if (!(HAS("avx") && HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("fma") && has_f16c)) {
    return targets;
  }
  targets |= HWY_AVX2;
  if (HAS("avx512f") && HAS("avx512cd") && HAS("avx512vl") && HAS("avx512dq") && HAS("avx512bw") &&
      HAS("vpclmulqdq") && HAS("avx512vbmi") && HAS("avx512vbmi2") && has_vaes &&
      HAS("avx512vnni") && HAS("avx512bitalg") && HAS("avx512vpopcntdq") && HAS("gfni")) {
    targets |= HWY_AVX3_DL;
  }
#undef HAS
  return targets;
}

ChosenTarget& GetChosenTarget() {
  static ChosenTarget chosen;
  return chosen;
}

}  // namespace hwy

#endif
